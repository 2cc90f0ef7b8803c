#pragma once

// The floating-point unit. A number is (1 + f) * 2^e if its sign bit is clear, (-2 + f) * 2^e if it is set, and
// zero if e is -128. Results are cut towards minus infinity; none of these operations touches the carry flag.
#include "emulator/arithmetic/integer.hpp"

namespace surely::c40 {

inline constexpr std::int8_t zero_exponent = -128;

/// The 40-bit format of R0 to R11.
struct Extended {
    Word mantissa = 0; ///< the sign, then 31 bits of fraction
    std::int8_t exponent = zero_exponent;
};

struct FloatResult {
    Extended value{};
    Word flags = 0;
};

constexpr Extended from_single(Word word) {
    return {word << 8, static_cast<std::int8_t>(word >> 24)};
}

constexpr Word to_single(Extended number) {
    return static_cast<Word>(number.exponent) << 24 | number.mantissa >> 8;
}

/// The 16-bit format of immediates, in which an exponent of -8 means zero.
constexpr Extended from_short(Word half) {
    const auto exponent = static_cast<std::int8_t>(static_cast<std::int16_t>(half) >> 12);
    return exponent == -8 ? Extended{} : Extended{half << 20, exponent};
}

FloatResult float_loaded(Extended number);
FloatResult float_absolute(Extended number);
FloatResult float_negated(Extended number);
FloatResult float_sum(Extended left, Extended right);
FloatResult float_difference(Extended left, Extended right);
FloatResult float_product(Extended left, Extended right);

/// Takes the mantissa as a plain two's complement fraction, with no implied bit.
FloatResult float_normalized(Extended number);

/// To the nearest single-precision number; a tie goes up.
FloatResult float_rounded(Extended number);

/// Seeds for Newton's iteration, good to eight bits like the processor's. Their further bits are not the processor's.
FloatResult reciprocal_seed(Extended number);
FloatResult reciprocal_root_seed(Extended number);

FloatResult integer_to_float(Word integer);
IntegerResult float_to_integer(Extended number);

/// An IEEE single stands in bits 39-8, where STF and a floating-point load put a word.
FloatResult float_to_ieee(Extended number);
FloatResult float_from_ieee(Extended bits);

} // namespace surely::c40
