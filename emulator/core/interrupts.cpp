#include "emulator/core/core.hpp"

#include <utility>

namespace surely::c40 {
namespace {

constexpr Cycle interrupt_latency = 8;
constexpr Word writable_status = 0xCEFFF;

// A pin's four bits in IIF, and the other flags there.
constexpr Word pin_is_interrupt = 1;
constexpr Word pin_is_level = 2;
constexpr Word pin_flag = 4;
constexpr Word pin_enabled = 8;
constexpr Word nmi_flag = 1U << 16;
constexpr int timer0_flag_bit = 24;
constexpr Word flags_above_ports = 0xFE000000; // DMA and timer 1, at the same bits in IIE and IIF

constexpr Word nmi_vector = 1;
constexpr Word timer0_vector = 2;
constexpr Word first_pin_vector = 3;
constexpr Word vector_of_iie_bit_0 = 0x0C; // bits 1 to 31 follow in order

Word flag_of_vector(Word vector) {
    if (vector == nmi_vector) {
        return nmi_flag;
    }
    if (vector == timer0_vector) {
        return 1U << timer0_flag_bit;
    }
    if (vector < first_pin_vector + pin_count) {
        return pin_flag << 4 * (vector - first_pin_vector);
    }
    return 1U << (vector - vector_of_iie_bit_0) & flags_above_ports;
}

Word copy_bit(Word st, Word from, Word to) {
    return (st & from) != 0 ? st | to : st & ~to;
}

} // namespace

void Core::set_control_register(Register name, Word value) {
    if (name == Register::st) {
        if ((value & status::cache_clear) != 0) {
            cache.clear();
        }
        value &= writable_status;
        if (const Word count = (*this)[Register::rc]; count == 0 || count == ~Word{0}) {
            value &= ~status::repeat_mode; // C4x User's Guide, page 7-8
        }
    } else if (name == Register::iif) {
        for (std::size_t pin = 0; pin < pin_count; ++pin) { // a level's flag follows its pin
            constexpr Word level_interrupt = pin_is_interrupt | pin_is_level;
            if ((value >> 4 * pin & level_interrupt) == level_interrupt) {
                const Word flag = pin_flag << 4 * pin;
                value = peripherals.pin_active.at(pin) ? value | flag : value & ~flag;
            }
        }
    }
    (*this)[name] = value;
    need_attention();
}

void Core::drive_pin(int pin, bool active) {
    const bool was_active = std::exchange(peripherals.pin_active.at(static_cast<std::size_t>(pin)), active);
    const Word iif = (*this)[Register::iif];
    const bool edge = active && !was_active && (iif >> 4 * pin & pin_is_interrupt) != 0;
    set_control_register(Register::iif, edge ? iif | pin_flag << 4 * pin : iif);
}

void Core::raise_nmi() {
    set_control_register(Register::iif, (*this)[Register::iif] | nmi_flag);
}

std::optional<Word> Core::pending_interrupt() {
    const Word iif = (*this)[Register::iif];
    const Word iie = (*this)[Register::iie];
    if ((iif & nmi_flag) != 0) {
        return nmi_vector;
    }
    if (((*this)[Register::st] & status::interrupts_enabled) == 0) {
        return std::nullopt;
    }
    if ((iif >> timer0_flag_bit & iie & 1) != 0) {
        return timer0_vector;
    }
    for (Word pin = 0; pin < pin_count; ++pin) {
        constexpr Word requesting = pin_is_interrupt | pin_flag | pin_enabled;
        if ((iif >> 4 * pin & requesting) == requesting) {
            return first_pin_vector + pin;
        }
    }
    const bool ports_enabled = (iie & ~flags_above_ports) > 1;
    const Word requests = iie & ((iif & flags_above_ports) | (ports_enabled ? peripherals.port_requests() : 0));
    if (requests == 0) {
        return std::nullopt;
    }
    return vector_of_iie_bit_0 + static_cast<Word>(std::countr_zero(requests));
}

void Core::take_interrupt(Word vector) {
    idle = false;
    done = now + 1;
    set_control_register(Register::iif, (*this)[Register::iif] & ~flag_of_vector(vector));
    const Address handler = load((*this)[Register::ivtp] + vector);
    push(std::exchange(pc, handler));
    mask_for_handler();
    now = done + interrupt_latency - 1;
}

void Core::mask_for_handler() {
    Word& st = (*this)[Register::st];
    st = copy_bit(st, status::interrupts_enabled, status::previous_interrupts_enabled);
    st = copy_bit(st, status::cache_freeze, status::previous_cache_freeze);
    st = (st & ~status::interrupts_enabled) | status::cache_freeze;
}

void Core::unmask_after_handler() {
    Word& st = (*this)[Register::st];
    st = copy_bit(st, status::previous_interrupts_enabled, status::interrupts_enabled);
    st = copy_bit(st, status::previous_cache_freeze, status::cache_freeze);
    need_attention();
}

} // namespace surely::c40
