// The instruction loop and the costs of its accesses. docs/emulator.md states the rules.
#include "emulator/core/core.hpp"

#include "emulator/core/addressing.hpp"

#include <fmt/core.h>

namespace surely::c40 {
namespace {

[[noreturn]] void halt_at_wild_address(FaultKind kind, std::string_view access, Address address) {
    throw Halt{kind, address, fmt::format("{} {:#010x}, where there is no memory", access, address)};
}

[[noreturn]] void halt_in_slot(const Step& step, Address address, bool under_rpts) {
    throw Halt{FaultKind::illegal_in_delay_slot, address,
               fmt::format("'{}' is not allowed {}", step.mnemonic, under_rpts ? "after 'rpts'" : "in a delay slot")};
}

} // namespace

Core::Core(std::vector<Region> regions, Word fill) : memory(std::move(regions), fill) {
    words.fill(fill);
    exponents.fill(static_cast<std::int8_t>(fill));
    for (const Register name : {Register::die, Register::iie, Register::iif, Register::ivtp, Register::tvtp}) {
        (*this)[name] = 0;
    }
    (*this)[Register::st] = status::cache_freeze;
    words[hidden::zero] = 0;
}

/// Null if hooks must run first.
const Step* Core::step_at(Cell& cell) {
    const bool hooked = breakpoints.contains(pc);
    if (hooked && !announced) {
        at_breakpoint = true;
        return nullptr;
    }
    announced = false;
    if (cell.bus == Bus::none || cell.bus == Bus::peripheral) {
        halt_at_wild_address(FaultKind::wild_fetch, "jump to", pc);
    }
    if (!cell.written) {
        throw Halt{FaultKind::wild_fetch, pc, fmt::format("jump to {:#010x}, where there is no program", pc)};
    }
    auto known = steps.find(cell.word);
    if (known == steps.end()) {
        const auto instruction = decode(cell.word);
        if (!instruction) {
            current = pc;
            throw Halt{FaultKind::illegal_instruction, pc, fmt::format("illegal instruction {:#010x}", cell.word)};
        }
        known = steps.emplace(cell.word, prepare(*instruction)).first;
    }
    if (!hooked) {
        cell.step = &known->second;
    }
    return &known->second;
}

inline void Core::wait_for_groups(const Step& step) {
    for (std::size_t group = 0; group < group_count; ++group) {
        if ((step.needs >> group & 1) != 0) {
            now = std::max(now, group_ready[group]);
        }
    }
}

inline void Core::hold_groups(const Step& step) {
    for (std::size_t group = 0; group < group_count; ++group) {
        group_ready[group] = std::max(group_ready[group], now + step.holds[group]);
        groups_ready = std::max(groups_ready, group_ready[group]);
    }
}

inline void Core::read_external(const Cell& cell) {
    BusTimes& bus = buses[static_cast<std::size_t>(cell.bus)];
    const Cycle end = std::max(now, bus.read) + 1 + cell.wait_states;
    bus = {end, end};
    done = std::max(done, end);
}

inline void Core::fetch_external(const Cell& cell) {
    const Word st = (*this)[Register::st];
    if ((st & status::cache_enable) == 0 || !cache.fetch(pc, (st & status::cache_freeze) != 0)) {
        read_external(cell);
        fetch_wait_states = cell.wait_states;
    }
}

Word Core::load_peripheral(const Cell& cell, Address address) {
    if (cell.bus == Bus::none || peripherals.blocks(address, false)) { // only a stack or vector in a FIFO blocks here
        halt_at_wild_address(FaultKind::wild_read, "read of", address);
    }
    advance_timers();
    need_attention();
    ++done;
    return peripherals.read(address);
}

void Core::store_peripheral(const Cell& cell, Address address, Word value) {
    if (cell.bus == Bus::none || peripherals.blocks(address, true)) {
        halt_at_wild_address(FaultKind::wild_write, "write to", address);
    }
    if (const std::string_view refusal = Peripherals::refusal(address, value); !refusal.empty()) {
        throw Halt{FaultKind::unsupported, address, fmt::format("{}: write to {:#010x}", refusal, address)};
    }
    advance_timers();
    need_attention();
    peripherals.write(address, value);
}

Word Core::load(Address address) {
    const Cell& cell = memory.at(address);
    if (cell.bus < Bus::on_chip) {
        read_external(cell);
    } else if (cell.bus != Bus::on_chip) [[unlikely]] {
        return load_peripheral(cell, address);
    }
    return cell.word;
}

void Core::store(Address address, Word value) {
    Cell& cell = memory.at(address);
    if (cell.bus < Bus::on_chip) {
        // The write is posted: the processor goes on while the bus is busy.
        BusTimes& bus = buses[static_cast<std::size_t>(cell.bus)];
        const Cycle start = std::max(now, bus.write);
        bus = {.read = start + 3 + cell.wait_states, .write = start + 2 + cell.wait_states};
        done = std::max(done, start + 1);
    } else if (cell.bus != Bus::on_chip) [[unlikely]] {
        store_peripheral(cell, address, value);
    }
    cell.set(value);
    if (cell.watched) [[unlikely]] {
        watched_writes.push_back({address, value});
        need_attention();
    }
}

inline bool Core::blocks(const Transfer& transfer, Address address) {
    const bool writing = transfer.direction == Direction::store;
    if (address >> 8 != peripherals_origin >> 8 || transfer.direction == Direction::none ||
        !peripherals.blocks(address, writing)) [[likely]] {
        return false;
    }
    blocked = {address, writing};
    return true;
}

[[gnu::always_inline]] inline void Core::move_word(const Transfer& transfer, Address address) {
    if (transfer.direction == Direction::load) {
        const Word word = load(address);
        set_extended(transfer.reg, transfer.is_float ? from_single(word) : Extended{word});
    } else if (transfer.direction == Direction::store) {
        store(address, transfer.is_float ? to_single(extended(transfer.reg)) : words[transfer.reg]);
    }
}

/// False, with nothing changed, if a port makes the instruction wait.
inline bool Core::transfer_one(const Step& step) {
    const Transfer& transfer = step.transfers[0];
    const EffectiveAddress place = effective_address(transfer, words);
    if (blocks(transfer, place.address)) {
        return false;
    }
    words[transfer.base] = place.base_after;
    move_word(transfer, place.address);
    return true;
}

/// Both addresses come from the registers as they were before the instruction.
bool Core::transfer_two(const Step& step, bool fetched) {
    const auto& [one, two] = step.transfers;
    const EffectiveAddress first = effective_address(one, words);
    const EffectiveAddress second = effective_address(two, words);
    if (blocks(one, first.address) || blocks(two, second.address)) {
        return false;
    }
    words[one.base] = first.base_after;
    if (two.addressing != Addressing::offset) {
        words[two.base] = second.base_after;
    }
    move_word(one, first.address);
    move_word(two, second.address);
    // A block of on-chip RAM serves two accesses a cycle.
    if (fetched && current - on_chip_ram.origin < on_chip_ram.length &&
        ((first.address ^ current) | (second.address ^ current)) < on_chip_block_size) {
        ++done;
    }
    return true;
}

inline void Core::end_of_block() {
    if (as_signed(--(*this)[Register::rc]) >= 0) {
        pc = (*this)[Register::rs];
    } else {
        (*this)[Register::st] &= ~status::repeat_mode;
    }
}

void Core::execute() {
    do {
        Cell& cell = memory.at(pc);
        const Step* step = cell.step;
        if (step == nullptr) [[unlikely]] {
            step = step_at(cell);
            if (step == nullptr) {
                return;
            }
        }
        const bool under_rpts = repeating_single;
        const bool fetched = !under_rpts || current != pc;
        current = pc;
        if (step->changes_flow && (slots_left != 0 || under_rpts)) [[unlikely]] {
            halt_in_slot(*step, pc, under_rpts);
        }
        if (now < groups_ready) {
            wait_for_groups(*step);
        }
        done = now + 1;
        fetch_wait_states = 0;
        if (cell.bus != Bus::on_chip && fetched) {
            fetch_external(cell);
        }
        set_extended(hidden::immediate, step->immediate);
        if (step->transfer_count != 0 &&
            !(step->transfer_count == 1 ? transfer_one(*step) : transfer_two(*step, fetched))) {
            return;
        }
        if (pc++ == (*this)[Register::re] && ((*this)[Register::st] & status::repeat_mode) != 0) {
            end_of_block();
        }
        step->run(*this, *step);

        now = done;
        ++executed;
        if (step->holds_any) {
            hold_groups(*step);
        }
        if (under_rpts) {
            repeating_single = pc == current;
        }
        if (slots_left != 0 && --slots_left == 0) {
            pc = delayed_target.value_or(pc);
        }
    } while (now < horizon);
}

} // namespace surely::c40
