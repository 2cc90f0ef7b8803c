#pragma once

// An instruction word taken apart.
#include "emulator/image.hpp"

#include <optional>
#include <string_view>

namespace surely::c40 {

/// What an instruction does. Mnemonics that differ only in operands, condition or bus locking share one.
enum class Operation : std::uint8_t {
    // clang-format off
    // Integer results that set the flags.
    load, absolute, negate, negate_with_borrow, add, add_with_carry, subtract, subtract_with_borrow,
    reverse_subtract, reverse_subtract_with_borrow, multiply, multiply_signed_high, multiply_unsigned_high,
    bit_and, bit_and_not, bit_or, bit_xor, bit_not, shift_arithmetic, shift_logical,
    rotate_left, rotate_left_with_carry, rotate_right, rotate_right_with_carry,
    load_byte, load_byte_unsigned, load_half, load_half_unsigned, load_word_left, load_word_right,
    merge_byte, merge_half,
    // Floating-point results that set the flags.
    load_float, absolute_float, negate_float, add_float, subtract_float, reverse_subtract_float, multiply_float,
    normalize, round, reciprocal, reciprocal_root, to_float, to_ieee, from_ieee,
    // Other work on data.
    to_integer, compare, compare_float, test_bits, divide_step, move, move_float, load_address, load_high,
    load_exponent, load_mantissa, store, store_float, push, push_float, pop, pop_float, acknowledge, nothing,
    // Changes to the flow of control, which no delay slot may hold.
    branch, decrement_and_branch, call, link_and_jump, trap, link_and_trap, return_from_call, return_from_interrupt,
    repeat_block, repeat_single, idle, unsupported
    // clang-format on
};

constexpr bool changes_flow(Operation operation) {
    return operation >= Operation::branch;
}

enum class OperandKind : std::uint8_t { none, reg, integer, short_float, direct, indirect, relative };

struct Operand {
    OperandKind kind = OperandKind::none;
    bool is_float = false;
    std::uint8_t reg = 0;   ///< the register's number; of an indirect operand, the auxiliary register's
    std::uint8_t mode = 0;  ///< of an indirect operand: its five-bit modification field
    std::int32_t value = 0; ///< immediate, page offset, displacement, or distance from this instruction
};

/// The operands stand in the assembler's order: `subi3 source, other, target` is target = other - source.
/// Without `other`, the target takes its place.
struct Part {
    std::string_view mnemonic{}; ///< without condition, lane, delay or "3"
    Operation operation = Operation::nothing;
    Operand source{};
    Operand other{};
    Operand target{};
};

enum class Delay : std::uint8_t { none, delayed, annul_if_false, annul_if_true };

struct Instruction {
    Part first{};
    std::optional<Part> parallel{};
    std::optional<std::uint8_t> condition{};
    std::optional<std::uint8_t> lane{}; ///< which byte or half-word
    Delay delay = Delay::none;
};

/// Nothing if the word is no instruction of the C4x.
std::optional<Instruction> decode(Word word);

} // namespace surely::c40
