#pragma once

#include "emulator/image.hpp"

namespace surely::c40 {

/// In the order of their numbers in an instruction word, then the expansion file.
enum class Register : std::uint8_t {
    // clang-format off
    r0, r1, r2, r3, r4, r5, r6, r7,
    ar0, ar1, ar2, ar3, ar4, ar5, ar6, ar7,
    dp, ir0, ir1, bk, sp, st, die, iie, iif, rs, re, rc,
    r8, r9, r10, r11,
    ivtp, tvtp
    // clang-format on
};

constexpr std::uint8_t number_of(Register name) {
    return static_cast<std::uint8_t>(name);
}

/// Whether a register number is one of R0 to R11, which are 40 bits wide.
constexpr bool is_extended(unsigned number) {
    return number <= number_of(Register::r7) ||
           (number >= number_of(Register::r8) && number <= number_of(Register::r11));
}

/// Bits of the register ST.
namespace status {
inline constexpr Word carry = 1U << 0;
inline constexpr Word overflow = 1U << 1;
inline constexpr Word zero = 1U << 2;
inline constexpr Word negative = 1U << 3;
inline constexpr Word underflow = 1U << 4;
inline constexpr Word latched_overflow = 1U << 5;
inline constexpr Word latched_underflow = 1U << 6;
inline constexpr Word saturate = 1U << 7;
inline constexpr Word repeat_mode = 1U << 8;
inline constexpr Word previous_cache_freeze = 1U << 9;
inline constexpr Word cache_freeze = 1U << 10;
inline constexpr Word cache_enable = 1U << 11;
inline constexpr Word cache_clear = 1U << 12;
inline constexpr Word interrupts_enabled = 1U << 13;
inline constexpr Word previous_interrupts_enabled = 1U << 14;
inline constexpr Word set_cond = 1U << 15;
} // namespace status

} // namespace surely::c40
