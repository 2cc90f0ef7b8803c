// The handlers of branches, calls, traps, returns and repeats.
#include "emulator/core/conditions.hpp"
#include "emulator/core/core.hpp"

#include <fmt/core.h>

namespace surely::c40 {
namespace {

constexpr int delay_slots = 3;

bool is_taken(Core& core, const Step& step) {
    return condition_holds(step.condition, core[Register::st]);
}

Address destination(const Core& core, const Step& step) {
    return core.words[step.first.right] + (step.relative ? core.current : 0);
}

Address after_slots(const Core& core) {
    return core.current + 1 + delay_slots;
}

/// Goes to `target`, or on if there is none: after the delay slots, or at once at the price of an empty pipeline.
void continue_at(Core& core, const Step& step, std::optional<Address> target) {
    const bool annulled = step.delay == (target ? Delay::annul_if_true : Delay::annul_if_false);
    if (step.delay == Delay::none) {
        core.done += delay_slots + core.fetch_wait_states; // one word is fetched in vain
        core.pc = target.value_or(core.pc);
    } else if (annulled) {
        core.done += Cycle{delay_slots} * (1 + core.fetch_wait_states);
        core.pc = target.value_or(after_slots(core));
    } else {
        core.slots_left = 1 + delay_slots;
        core.delayed_target = target;
    }
}

void run_branch(Core& core, const Step& step) {
    continue_at(core, step, is_taken(core, step) ? std::optional(destination(core, step)) : std::nullopt);
}

void run_decrement_and_branch(Core& core, const Step& step) {
    const bool taken = as_signed(--core.words[step.first.left]) >= 0 && is_taken(core, step);
    continue_at(core, step, taken ? std::optional(destination(core, step)) : std::nullopt);
}

/// Calls and traps. The delayed ones leave the return address in R11, the others on the stack.
void run_call(Core& core, const Step& step, bool is_trap) {
    std::optional<Address> target;
    if (is_taken(core, step)) {
        target = destination(core, step);
        if (is_trap) {
            target = core.load(core[Register::tvtp] + *target);
            core.mask_for_handler();
        }
        if (step.delay == Delay::none) {
            core.push(core.pc);
        } else {
            core[Register::r11] = after_slots(core);
        }
    }
    continue_at(core, step, target);
    if (step.conditional && step.delay == Delay::none) {
        ++core.done;
    }
}

void run_return(Core& core, const Step& step) {
    continue_at(core, step, is_taken(core, step) ? std::optional(core.pop()) : std::nullopt);
}

void run_return_from_interrupt(Core& core, const Step& step) {
    if (is_taken(core, step)) {
        core.unmask_after_handler();
    }
    run_return(core, step);
}

void begin_repeat(Core& core, const Step& step, Address last) {
    core[Register::rs] = step.delay == Delay::none ? core.current + 1 : after_slots(core);
    core[Register::re] = last;
    core[Register::st] |= status::repeat_mode;
    continue_at(core, step, std::nullopt);
}

void run_repeat_block(Core& core, const Step& step) {
    begin_repeat(core, step, destination(core, step));
}

void run_repeat_single(Core& core, const Step& step) {
    core[Register::rc] = core.words[step.first.right];
    core.repeating_single = true;
    begin_repeat(core, step, core.current + 1);
}

void run_idle(Core& core, const Step& /*step*/) {
    core[Register::st] |= status::interrupts_enabled;
    core.idle = true;
    core.need_attention();
}

void run_unsupported(Core& core, const Step& step) {
    throw Halt{FaultKind::unsupported, core.current, fmt::format("'{}' is not emulated", step.mnemonic)};
}

} // namespace

Handler flow_handler(Operation operation) {
    switch (operation) {
    case Operation::branch:
        return run_branch;
    case Operation::decrement_and_branch:
        return run_decrement_and_branch;
    case Operation::call:
    case Operation::link_and_jump:
        return [](Core& core, const Step& step) { run_call(core, step, false); };
    case Operation::trap:
    case Operation::link_and_trap:
        return [](Core& core, const Step& step) { run_call(core, step, true); };
    case Operation::return_from_call:
        return run_return;
    case Operation::return_from_interrupt:
        return run_return_from_interrupt;
    case Operation::repeat_block:
        return run_repeat_block;
    case Operation::repeat_single:
        return run_repeat_single;
    case Operation::idle:
        return run_idle;
    default:
        return run_unsupported;
    }
}

} // namespace surely::c40
