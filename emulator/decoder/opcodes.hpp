#pragma once

// The operation fields of the regular instruction groups. A table's index is the field's value.
#include "emulator/decoder/instruction.hpp"

#include <array>

namespace surely::c40::opcodes {

/// The types of source and result. It decides how an immediate is widened, and which registers are allowed.
enum class Types : std::uint8_t { integers, bits, floats, float_to_integer, integer_to_float };

/// Sets of addressing modes, by the value of the two-bit field: register, direct, indirect, immediate.
inline constexpr std::uint8_t any_mode = 0b1111;
inline constexpr std::uint8_t in_memory = 0b0110;

struct Opcode {
    std::string_view mnemonic{}; ///< empty where the value is unused
    Operation operation = Operation::nothing;
    Types types = Types::integers;
    std::uint8_t modes = any_mode;
};

using enum Operation;
using enum Types;

/// Bits 28-23 of the words that begin 000.
inline constexpr std::array<Opcode, 64> general{{
    {"absf", absolute_float, floats},
    {"absi", absolute},
    {"addc", add_with_carry},
    {"addf", add_float, floats},
    {"addi", add},
    {"and", bit_and, bits},
    {"andn", bit_and_not, bits},
    {"ash", shift_arithmetic},
    {"cmpf", compare_float, floats}, // 08h
    {"cmpi", compare},
    {"fix", to_integer, float_to_integer},
    {"float", to_float, integer_to_float},
    {"idle", idle, integers, 0b0001},
    {"lde", load_exponent, floats},
    {"ldf", load_float, floats},
    {"ldfi", load_float, floats, in_memory},
    {"ldi", load}, // 10h
    {"ldii", load, integers, in_memory},
    {"ldm", load_mantissa, floats},
    {"lsh", shift_logical},
    {"mpyf", multiply_float, floats},
    {"mpyi", multiply},
    {"negb", negate_with_borrow},
    {"negf", negate_float, floats},
    {"negi", negate}, // 18h
    {"nop", nothing, integers, 0b0101},
    {"norm", normalize, floats},
    {"not", bit_not, bits},
    {"pop", pop, integers, 0b0010},
    {"popf", pop_float, floats, 0b0010},
    {"push", push, integers, 0b0010},
    {"pushf", push_float, floats, 0b0010},
    {"or", bit_or, bits}, // 20h
    {},
    {"rnd", round, floats},
    {"rol", rotate_left, integers, 0b1000},
    {"rolc", rotate_left_with_carry, integers, 0b1000},
    {"ror", rotate_right, integers, 0b1000},
    {"rorc", rotate_right_with_carry, integers, 0b1000},
    {"rpts", repeat_single, bits},
    {"stf", store_float, floats, in_memory}, // 28h
    {"stfi", store_float, floats, in_memory},
    {"sti", store},
    {"stii", store, integers, in_memory},
    {"sigi", load, integers, in_memory},
    {"subb", subtract_with_borrow},
    {"subc", divide_step},
    {"subf", subtract_float, floats},
    {"subi", subtract}, // 30h
    {"subrb", reverse_subtract_with_borrow},
    {"subrf", reverse_subtract_float, floats},
    {"subri", reverse_subtract},
    {"tstb", test_bits, bits},
    {"xor", bit_xor, bits},
    {"iack", acknowledge, integers, in_memory},
    {"toieee", to_ieee, floats},
    {"frieee", from_ieee, floats, in_memory}, // 38h
    {"rsqrf", reciprocal_root, floats},
    {"rcpf", reciprocal, floats},
    {"mpyshi", multiply_signed_high},
    {"mpyuhi", multiply_unsigned_high},
    {"lda", load_address},
    {"ldpk", load_address, bits, 0b1000},
    {"ldhi", load_high, bits, 0b1000},
}};

/// The opcode of that mnemonic in the general group, which the other groups share.
consteval Opcode like(std::string_view mnemonic) {
    std::size_t index = 0;
    while (general.at(index).mnemonic != mnemonic) {
        ++index;
    }
    return general.at(index);
}

/// Bits 27-23 of the words that begin 001.
inline constexpr std::array<Opcode, 32> three_operand{
    like("addc"), like("addf"), like("addi"), like("and"),    like("andn"),  like("ash"),  like("cmpf"),
    like("cmpi"), like("lsh"),  like("mpyf"), like("mpyi"),   like("or"),    like("subb"), like("subf"),
    like("subi"), like("tstb"), like("xor"),  like("mpyshi"), like("mpyuhi")};

/// Bits 29-25 of the words that begin 11: the first of two parallel operations.
inline constexpr std::array<Opcode, 32> paired{
    like("stf"),  like("sti"),  like("ldf"),  like("ldi"),    like("absf"),  like("absi"), like("addf"),
    like("addi"), like("and"),  like("ash"),  like("fix"),    like("float"), like("ldf"),  like("ldi"),
    like("lsh"),  like("mpyf"), like("mpyi"), like("negf"),   like("negi"),  like("not"),  like("or"),
    like("subf"), like("subi"), like("xor"),  like("toieee"), like("frieee")};

} // namespace surely::c40::opcodes
