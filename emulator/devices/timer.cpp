#include "emulator/devices/timer.hpp"

namespace surely::c40 {
namespace {

constexpr Word timer_go = 1U << 6;
constexpr Word timer_not_held = 1U << 7;
constexpr Word timer_clock_mode = 1U << 8;
constexpr Word timer_internal_clock = 1U << 9;
constexpr Word timer_output = 1U << 11;
constexpr Word timer_stored_bits = 0x787;

} // namespace

bool Timer::needs_external_clock(Word control_word) {
    return (control_word & (timer_not_held | timer_internal_clock)) == timer_not_held;
}

bool Timer::running() const {
    return (control_ & timer_not_held) != 0;
}

/// A counter above the period goes round through 2^32.
Cycle Timer::counts_to_match() const {
    return counter_ == period_ ? 1 : Cycle{period_ - counter_};
}

Cycle Timer::next_match() const {
    return running() && period_ != 0 ? 2 * (counted_ + counts_to_match()) : never;
}

bool Timer::advance(Cycle now) {
    const Cycle counts = running() ? now / 2 - counted_ : 0;
    counted_ = now / 2;
    if (period_ == 0 || counts < counts_to_match()) {
        counter_ += static_cast<Word>(counts);
        return false;
    }
    const Cycle beyond = counts - counts_to_match();
    const Cycle matches = 1 + beyond / period_;
    counter_ = static_cast<Word>(beyond % period_);
    if ((control_ & timer_clock_mode) == 0) {
        return true;
    }
    const bool rose = !output_ || matches > 1;
    output_ = output_ != (matches % 2 == 1);
    return rose;
}

Word Timer::read(Address offset) const {
    if (offset == control) {
        return control_ | (output_ ? timer_output : 0);
    }
    return offset == counter ? counter_ : period_;
}

void Timer::write(Address offset, Word value) {
    if (offset != control) {
        (offset == counter ? counter_ : period_) = value;
        return;
    }
    control_ = value & timer_stored_bits;
    if ((value & timer_go) != 0 && running()) {
        counter_ = 0;
        output_ = false;
    }
}

} // namespace surely::c40
