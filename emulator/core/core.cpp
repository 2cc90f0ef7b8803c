// The instruction loop and the costs of its accesses. docs/emulator.md states the rules.
#include "emulator/core/core.hpp"

#include "emulator/core/addressing.hpp"

#include <fmt/core.h>

namespace surely::c40 {
namespace {

[[noreturn]] void halt_at_wild_address(FaultKind kind, std::string_view access, Address address) {
    throw Halt{kind, address, fmt::format("{} {:#010x}, where there is no memory", access, address)};
}

[[noreturn]] void halt_in_slot(const Step& step, Address address, std::string_view where) {
    throw Halt{FaultKind::illegal_in_delay_slot, address, fmt::format("'{}' is not allowed {}", step.mnemonic, where)};
}

} // namespace

Core::Core(std::vector<Region> regions, Word fill) : memory(std::move(regions), fill) {
    words.fill(fill);
    exponents.fill(from_single(fill).exponent);
    for (const Register name : {Register::die, Register::iie, Register::iif, Register::ivtp, Register::tvtp}) {
        (*this)[name] = 0;
    }
    (*this)[Register::st] = status::cache_freeze;
    words[hidden::zero] = 0;
}

/// Null if hooks must run first.
const Step* Core::step_at(Cell& cell) {
    if (cell.step != nullptr) {
        return cell.step;
    }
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
#pragma GCC unroll 3
    for (std::size_t group = 0; group < group_count; ++group) {
        if ((step.needs >> group & 1) != 0) {
            now = std::max(now, group_ready[group]);
        }
    }
}

inline void Core::hold_groups(const Step& step) {
#pragma GCC unroll 3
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

[[gnu::cold]] Word Core::load_peripheral(const Cell& cell, Address address) {
    if (cell.bus == Bus::none || peripherals.blocks(address, false)) { // only a stack or vector in a FIFO blocks here
        halt_at_wild_address(FaultKind::wild_read, "read of", address);
    }
    advance_timers();
    need_attention();
    ++done;
    return peripherals.read(address);
}

[[gnu::cold]] void Core::store_peripheral(const Cell& cell, Address address, Word value) {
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

[[gnu::always_inline]] inline Word Core::read(const Cell& cell, Address address) {
    if (cell.bus < Bus::on_chip) {
        read_external(cell);
    } else if (cell.bus != Bus::on_chip) [[unlikely]] {
        return load_peripheral(cell, address);
    }
    return cell.word;
}

[[gnu::always_inline]] inline void Core::write(Cell& cell, Address address, Word value) {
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

Word Core::load(Address address) {
    return read(memory.at(address), address);
}

void Core::store(Address address, Word value) {
    write(memory.at(address), address, value);
}

[[gnu::cold]] bool Core::blocks(const Transfer& transfer, Address address) {
    const bool writing = transfer.motion >= Motion::store;
    if (transfer.motion != Motion::none && peripherals.blocks(address, writing)) {
        blocked = {address, writing};
    }
    return blocked.has_value();
}

[[gnu::always_inline]] inline void Core::move_word(const Transfer& transfer, Cell& cell, Address address) {
    if (transfer.motion == Motion::load) {
        words[transfer.reg] = read(cell, address);
    } else if (transfer.motion == Motion::load_float) {
        set_extended(transfer.reg, from_single(read(cell, address)));
    } else if (transfer.motion != Motion::none) {
        write(cell, address,
              transfer.motion == Motion::store ? words[transfer.reg] : to_single(extended(transfer.reg)));
    }
}

[[gnu::always_inline]] inline bool Core::transfer_one(const Step& step) {
    const Transfer& transfer = step.transfers[0];
    const EffectiveAddress place = effective_address(transfer, words);
    Cell& cell = memory.at(place.address);
    if (cell.bus == Bus::peripheral && blocks(transfer, place.address)) {
        return false;
    }
    words[transfer.base] = place.base_after;
    move_word(transfer, cell, place.address);
    return true;
}

/// Both addresses come from the registers as they were before the instruction.
[[gnu::always_inline]] inline bool Core::transfer_two(const Step& step, bool fetched) {
    const auto& [one, two] = step.transfers;
    const EffectiveAddress first = effective_address(one, words);
    const EffectiveAddress second = effective_address(two, words);
    Cell& first_cell = memory.at(first.address);
    Cell& second_cell = memory.at(second.address);
    if ((first_cell.bus == Bus::peripheral && blocks(one, first.address)) ||
        (second_cell.bus == Bus::peripheral && blocks(two, second.address))) {
        return false;
    }
    words[one.base] = first.base_after;
    if (two.update_mask != 0) {
        words[two.base] = second.base_after;
    }
    move_word(one, first_cell, first.address);
    move_word(two, second_cell, second.address);
    // A block of on-chip RAM serves two accesses a cycle.
    if (fetched && first_cell.bus == Bus::on_chip &&
        ((first.address ^ current) | (second.address ^ current)) < on_chip_block_size) {
        ++done;
    }
    return true;
}

/// One instruction. `fetched_from` is null when RPTS holds it already. False, with no register changed, if a port
/// makes it wait.
[[gnu::always_inline]] inline bool Core::perform(const Step& step, const Cell* fetched_from) {
    current = pc;
    if (now < groups_ready) {
        wait_for_groups(step);
    }
    done = now + 1;
    fetch_wait_states = 0;
    if (fetched_from != nullptr && fetched_from->bus != Bus::on_chip) {
        fetch_external(*fetched_from);
    }
    set_extended(hidden::immediate, step.immediate);
    if (step.transfer_count != 0 &&
        !(step.transfer_count == 1 ? transfer_one(step) : transfer_two(step, fetched_from != nullptr))) {
        return false;
    }
    if (pc++ == (*this)[Register::re] && ((*this)[Register::st] & status::repeat_mode) != 0) {
        if (as_signed(--(*this)[Register::rc]) >= 0) {
            pc = (*this)[Register::rs];
        } else {
            (*this)[Register::st] &= ~status::repeat_mode;
        }
    }
    step.run(*this, step);
    now = done;
    ++executed;
    if (step.holds_any) {
        hold_groups(step);
    }
    return true;
}

void Core::repeat_single() {
    Cell& cell = memory.at(pc);
    const Step* step = step_at(cell);
    if (step == nullptr) {
        return;
    }
    if (step->changes_flow) {
        halt_in_slot(*step, current = pc, "after 'rpts'");
    }
    while (perform(*step, current == pc ? nullptr : &cell)) {
        repeating_single = pc == current;
        if (!repeating_single || now >= horizon || cell.step == nullptr) {
            return;
        }
    }
}

void Core::execute() {
    if (repeating_single) {
        repeat_single();
        return;
    }
    const Cell* cell = &memory.at(pc);
    do {
        const Step* step = cell->step;
        if (step == nullptr) [[unlikely]] {
            cell = &memory.at(pc);
            step = step_at(memory.at(pc));
            if (step == nullptr) {
                return;
            }
        }
        const bool in_slot = slots_left != 0;
        if (in_slot && step->changes_flow) [[unlikely]] {
            halt_in_slot(*step, current = pc, "in a delay slot");
        }
        if (!perform(*step, cell)) [[unlikely]] {
            return;
        }
        if (in_slot && --slots_left == 0 && jumps_after_slots) {
            pc = delayed_target;
        }
        cell = pc == current + 1 ? cell + 1 : &memory.at(pc);
    } while (now < horizon);
}

} // namespace surely::c40
