// Each group's function takes a word apart without judging its operands; `decode` then checks them all alike.
#include "emulator/decoder/opcodes.hpp"
#include "emulator/registers.hpp"

#include <algorithm>

namespace surely::c40 {
namespace {

using opcodes::Opcode;
using opcodes::Types;
using Decoded = std::optional<Instruction>;

constexpr std::uint8_t no_such_field = 0xFF;
constexpr Word first_indexed_mode = 8;
constexpr Word last_indirect_mode = 0x19;

constexpr Word field(Word word, int high, int low) {
    return word >> low & ((2U << (high - low)) - 1);
}

constexpr std::uint8_t small_field(Word word, int high, int low) {
    return static_cast<std::uint8_t>(field(word, high, low));
}

constexpr std::int32_t signed_field(Word word, int high, int low) {
    return static_cast<std::int32_t>(word << (31 - high)) >> (31 - high + low);
}

Operand register_operand(Word number) {
    const bool exists = number <= number_of(Register::r11);
    return {.kind = OperandKind::reg, .reg = exists ? static_cast<std::uint8_t>(number) : no_such_field};
}

Operand expansion_register(Word number) {
    return {.kind = OperandKind::reg,
            .reg = number < 2 ? static_cast<std::uint8_t>(number_of(Register::ivtp) + number) : no_such_field};
}

Operand valued(OperandKind kind, std::int64_t value) {
    return {.kind = kind, .value = static_cast<std::int32_t>(value)};
}

Operand indirect(Word mode, Word auxiliary, Word displacement) {
    return {.kind = OperandKind::indirect,
            .reg = static_cast<std::uint8_t>(number_of(Register::ar0) + auxiliary),
            .mode = static_cast<std::uint8_t>(mode),
            .value = static_cast<std::int32_t>(mode < first_indexed_mode ? displacement : 0)};
}

/// Eight bits: a mode and an auxiliary register, with a displacement of one.
Operand short_indirect(Word byte) {
    return indirect(byte >> 3, byte & 7, 1);
}

/// Eight bits: *+ARn(0 to 31).
Operand short_displaced(Word byte) {
    return indirect(0, byte & 7, byte >> 3);
}

/// Late silicon lets a register stand for some indirect operands of a parallel instruction.
Operand short_indirect_or_register(Word byte) {
    return byte >> 5 == 7 ? register_operand(byte & 31) : short_indirect(byte);
}

bool reads_floats(Types types) {
    return types == Types::floats || types == Types::float_to_integer;
}

Operand general_operand(Word word, Word mode, Types types) {
    const Word low = field(word, 15, 0);
    if (mode == 0) {
        return register_operand(low);
    }
    if (mode == 1) {
        return valued(OperandKind::direct, low);
    }
    if (mode == 2) {
        const Word modification = field(word, 15, 11);
        const bool stray_displacement = modification >= first_indexed_mode && field(word, 7, 0) != 0;
        return indirect(stray_displacement ? no_such_field : modification, field(word, 10, 8), field(word, 7, 0));
    }
    if (reads_floats(types)) {
        return valued(OperandKind::short_float, low);
    }
    return valued(OperandKind::integer, types == Types::bits ? std::int64_t{low} : signed_field(word, 15, 0));
}

Part make_part(const Opcode& opcode, Operand source, Operand other, Operand target) {
    source.is_float = reads_floats(opcode.types);
    other.is_float = source.is_float;
    target.is_float = opcode.types == Types::floats || opcode.types == Types::integer_to_float;
    return {opcode.mnemonic, opcode.operation, source, other, target};
}

Part two_operands(const Opcode& opcode, Word word) {
    return make_part(opcode, general_operand(word, field(word, 22, 21), opcode.types), {},
                     register_operand(field(word, 20, 16)));
}

Decoded only_if(bool legal, const Part& part) {
    return legal ? Decoded(Instruction{part}) : std::nullopt;
}

Decoded decode_general(Word word) {
    const Opcode& opcode = opcodes::general.at(field(word, 28, 23));
    const Word mode = field(word, 22, 21);
    if ((opcode.modes >> mode & 1) == 0) {
        return std::nullopt;
    }
    const Part plain = two_operands(opcode, word);
    const Word low = field(word, 15, 0);
    const auto target = static_cast<Register>(plain.target.reg);
    switch (opcode.operation) {
    case Operation::idle:
        return only_if(field(word, 20, 1) == 0,
                       low == 0 ? Part{"idle", Operation::idle} : Part{"idle2", Operation::unsupported});
    case Operation::nothing:
    case Operation::acknowledge:
        return Instruction{make_part(opcode, plain.source, {}, {})};
    case Operation::repeat_single:
        return only_if(target == Register::rc, make_part(opcode, plain.source, {}, {}));
    case Operation::push:
    case Operation::push_float:
        return only_if(low == 0, make_part(opcode, plain.target, {}, {}));
    case Operation::pop:
    case Operation::pop_float:
        return only_if(low == 0, make_part(opcode, {}, {}, plain.target));
    case Operation::rotate_left:
    case Operation::rotate_left_with_carry:
        return only_if(low == 1, make_part(opcode, {}, {}, plain.target));
    case Operation::rotate_right:
    case Operation::rotate_right_with_carry:
        return only_if(low == 0xFFFF, make_part(opcode, {}, {}, plain.target));
    case Operation::store:
    case Operation::store_float:
        if (mode == 0 || mode == 3) {
            return Instruction{{"stik",
                                Operation::store,
                                valued(OperandKind::integer, signed_field(word, 20, 16)),
                                {},
                                general_operand(word, mode == 0 ? 1 : 2, opcode.types)}};
        }
        return Instruction{make_part(opcode, plain.target, {}, plain.source)};
    case Operation::load_address:
        return only_if(opcode.mnemonic == "ldpk" ? target == Register::dp
                                                 : target >= Register::ar0 && target <= Register::sp,
                       plain);
    default:
        return Instruction{plain};
    }
}

Decoded decode_three_operand(Word word) {
    const Opcode& opcode = opcodes::three_operand.at(field(word, 27, 23));
    const bool second_type = field(word, 28, 28) != 0;
    const bool other_in_memory = field(word, second_type ? 22 : 21, second_type ? 22 : 21) != 0;
    const bool source_in_memory = field(word, second_type ? 21 : 22, second_type ? 21 : 22) != 0;
    const auto in_memory = second_type ? short_displaced : short_indirect;

    Operand source = register_operand(field(word, 7, 0));
    if (source_in_memory) {
        source = in_memory(field(word, 7, 0));
    } else if (second_type) {
        source = valued(OperandKind::integer, signed_field(word, 7, 0));
    }
    const Operand other = other_in_memory ? in_memory(field(word, 15, 8)) : register_operand(field(word, 15, 8));
    const bool only_flags = opcode.operation == Operation::compare || opcode.operation == Operation::compare_float ||
                            opcode.operation == Operation::test_bits;
    return Instruction{
        make_part(opcode, source, other, only_flags ? Operand{} : register_operand(field(word, 20, 16)))};
}

Decoded decode_conditional_load(Word word) {
    const Opcode opcode =
        field(word, 28, 28) != 0 ? Opcode{"ldi", Operation::move} : Opcode{"ldf", Operation::move_float, Types::floats};
    return Instruction{.first = two_operands(opcode, word), .condition = small_field(word, 27, 23)};
}

/// A delayed instruction counts its distance from its last slot, any other from the next word.
Operand relative(std::int32_t distance, Delay delay) {
    return valued(OperandKind::relative, distance + (delay == Delay::none ? 1 : 3));
}

Decoded decode_long_jump(Word word) {
    static constexpr std::array<Opcode, 6> jumps{{{"br", Operation::branch},
                                                  {"br", Operation::branch},
                                                  {"call", Operation::call},
                                                  {"laj", Operation::link_and_jump},
                                                  {"rptb", Operation::repeat_block},
                                                  {"rptb", Operation::repeat_block}}};
    const Word index = field(word, 26, 24);
    if (index >= jumps.size()) {
        return only_if(word == 0x66000000, {"swi", Operation::unsupported});
    }
    const Delay delay = index % 2 == 0 ? Delay::none : Delay::delayed;
    return Instruction{.first = make_part(jumps.at(index), relative(signed_field(word, 23, 0), delay), {}, {}),
                       .delay = delay};
}

Decoded decode_control(Word word) {
    const auto conditional = [&](std::string_view mnemonic, Operation operation, Delay delay, Operand source = {}) {
        return Instruction{
            .first = {mnemonic, operation, source}, .condition = small_field(word, 20, 16), .delay = delay};
    };
    const auto jump = [&](std::string_view mnemonic, Operation operation, Delay delay) {
        return conditional(mnemonic, operation, delay,
                           field(word, 25, 25) != 0 ? relative(signed_field(word, 15, 0), delay)
                                                    : register_operand(field(word, 15, 0)));
    };
    const Delay delay = field(word, 21, 21) != 0 ? Delay::delayed : Delay::none;
    if (field(word, 31, 26) == 0b011011) {
        Instruction instruction = jump("db", Operation::decrement_and_branch, delay);
        instruction.first.other = register_operand(number_of(Register::ar0) + field(word, 24, 22));
        return instruction;
    }
    const Operand vector = valued(OperandKind::integer, field(word, 8, 0));
    const Operand low_register = register_operand(field(word, 15, 0));
    switch (field(word, 31, 21) << 1) { // the first three hexadecimal digits
    case 0x680:
    case 0x682:
    case 0x6A0:
    case 0x6A2:
        return jump("b", Operation::branch, delay);
    case 0x686:
    case 0x6A6:
        return jump("b", Operation::branch, Delay::annul_if_true);
    case 0x68A:
    case 0x6AA:
        return jump("b", Operation::branch, Delay::annul_if_false);
    case 0x700:
    case 0x720:
        return jump("call", Operation::call, delay);
    case 0x702:
    case 0x722:
        return jump("laj", Operation::link_and_jump, delay);
    case 0x740:
        return conditional("trap", Operation::trap, Delay::none, vector);
    case 0x748:
        return conditional("lat", Operation::link_and_trap, Delay::delayed, vector);
    case 0x760:
        return Instruction{{"ldep",
                            Operation::move,
                            expansion_register(field(word, 4, 0)),
                            {},
                            register_operand(field(word, 20, 16))}};
    case 0x768:
        return Instruction{{"ldpe", Operation::move, low_register, {}, expansion_register(field(word, 20, 16))}};
    case 0x780:
    case 0x782:
        return conditional("reti", Operation::return_from_interrupt, delay);
    case 0x788:
        return conditional("rets", Operation::return_from_call, Delay::none);
    case 0x790:
        return Instruction{{"rptb", Operation::repeat_block, low_register}};
    case 0x798:
        return Instruction{.first = {"rptb", Operation::repeat_block, low_register}, .delay = Delay::delayed};
    default:
        return std::nullopt;
    }
}

Decoded decode_multiply_and_add(Word word) {
    static constexpr std::array multipliers{opcodes::like("mpyf"), opcodes::like("mpyi")};
    static constexpr std::array adders{opcodes::like("addf"), opcodes::like("subf"), opcodes::like("addi"),
                                       opcodes::like("subi")};
    const std::array operands{register_operand(field(word, 21, 19)), register_operand(field(word, 18, 16)),
                              short_indirect_or_register(field(word, 15, 8)),
                              short_indirect_or_register(field(word, 7, 0))};
    // Which of the four go to the multiplier and which to the adder, each as source and other.
    static constexpr std::array<std::array<std::size_t, 4>, 4> routes{
        {{3, 2, 1, 0}, {2, 0, 1, 3}, {1, 0, 3, 2}, {2, 0, 3, 1}}};
    const auto& route = routes.at(field(word, 25, 24));
    return Instruction{make_part(multipliers.at(field(word, 27, 27)), operands.at(route[0]), operands.at(route[1]),
                                 register_operand(field(word, 23, 23))),
                       make_part(adders.at(field(word, 27, 26)), operands.at(route[2]), operands.at(route[3]),
                                 register_operand(2 + field(word, 22, 22)))};
}

Decoded decode_byte_operation(Word word) {
    static constexpr std::array<Opcode, 7> groups{{{"lb", Operation::load_byte},
                                                   {"lbu", Operation::load_byte_unsigned, Types::bits},
                                                   {"lwl", Operation::load_word_left},
                                                   {"lwr", Operation::load_word_right},
                                                   {"mb", Operation::merge_byte},
                                                   {"lh", Operation::load_half},
                                                   {"mh", Operation::merge_half}}};
    const Word group = field(word, 27, 25);
    const std::uint8_t lane = small_field(word, 24, 23);
    if (group == 5 && lane >= 2) {
        return Instruction{.first = two_operands({"lhu", Operation::load_half_unsigned, Types::bits}, word),
                           .lane = small_field(word, 23, 23)};
    }
    if (group >= groups.size() || (group == 6 && lane >= 2)) {
        return std::nullopt;
    }
    return Instruction{.first = two_operands(groups.at(group), word), .lane = lane};
}

Decoded decode_paired(Word word) {
    const Word index = field(word, 29, 25);
    Opcode opcode = opcodes::paired.at(index);
    const Operand low = short_indirect_or_register(field(word, 7, 0));
    const Operand high = short_indirect(field(word, 15, 8));
    const Operand result = register_operand(field(word, 24, 22));
    const Operand middle = register_operand(field(word, 21, 19));

    const bool stores_float = opcode.types == Types::floats || opcode.types == Types::integer_to_float;
    const Part store =
        make_part(opcodes::paired.at(stores_float ? 0 : 1), register_operand(field(word, 18, 16)), {}, high);
    switch (opcode.operation) {
    case Operation::store:
    case Operation::store_float:
        return Instruction{make_part(opcode, result, {}, low), store};
    case Operation::load:
    case Operation::load_float: // in parallel they leave the flags alone
        opcode.operation = stores_float ? Operation::move_float : Operation::move;
        return Instruction{make_part(opcode, low, {}, result), index < 4 ? make_part(opcode, high, {}, middle) : store};
    case Operation::shift_arithmetic:
    case Operation::shift_logical:
    case Operation::subtract:
    case Operation::subtract_float:
        return Instruction{make_part(opcode, middle, low, result), store};
    case Operation::add:
    case Operation::add_float:
    case Operation::multiply:
    case Operation::multiply_float:
    case Operation::bit_and:
    case Operation::bit_or:
    case Operation::bit_xor:
        return Instruction{make_part(opcode, low, middle, result), store};
    default:
        return Instruction{make_part(opcode, low, {}, result), store};
    }
}

Decoded decode_group(Word word) {
    const Word digit = field(word, 31, 28);
    if (digit <= 0x1) {
        return decode_general(word);
    }
    if (digit <= 0x3) {
        return decode_three_operand(word);
    }
    if (digit <= 0x5) {
        return decode_conditional_load(word);
    }
    if (digit <= 0x7) {
        return field(word, 31, 27) == 0b01100 ? decode_long_jump(word) : decode_control(word);
    }
    if (digit == 0x8) {
        return decode_multiply_and_add(word);
    }
    if (digit == 0xB) {
        return decode_byte_operation(word);
    }
    return digit >= 0xC ? decode_paired(word) : std::nullopt;
}

bool is_legal(const Part& part) {
    return !part.mnemonic.empty() &&
           std::ranges::all_of(std::array{part.source, part.other, part.target}, [](const Operand& operand) {
               switch (operand.kind) {
               case OperandKind::reg:
                   return operand.is_float ? is_extended(operand.reg) : operand.reg != no_such_field;
               case OperandKind::indirect:
                   return operand.mode <= last_indirect_mode;
               case OperandKind::integer:
                   return !operand.is_float;
               default:
                   return true;
               }
           });
}

} // namespace

std::optional<Instruction> decode(Word word) {
    constexpr std::uint8_t unused_condition = 0x0B;
    constexpr std::uint8_t last_condition = 0x14;
    const Decoded instruction = decode_group(word);
    if (!instruction || !is_legal(instruction->first) || (instruction->parallel && !is_legal(*instruction->parallel))) {
        return std::nullopt;
    }
    const std::uint8_t condition = instruction->condition.value_or(0);
    return condition == unused_condition || condition > last_condition ? std::nullopt : instruction;
}

} // namespace surely::c40
