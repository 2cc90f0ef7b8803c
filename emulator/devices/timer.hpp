#pragma once

#include "emulator/machine.hpp"

#include <limits>

namespace surely::c40 {

inline constexpr Cycle never = std::numeric_limits<Cycle>::max();

/// A timer on the internal clock, which counts at every even cycle. It is brought up to date only when looked at.
class Timer {
public:
    /// Offsets of its registers.
    static constexpr Address control = 0;
    static constexpr Address counter = 4;
    static constexpr Address period = 8;

    /// Whether this control word would have it count pulses on its pin.
    static bool needs_external_clock(Word control_word);

    /// Counts up to `now`, which never goes back. True if that raised its interrupt.
    bool advance(Cycle now);

    /// When the counter next reaches the period.
    [[nodiscard]] Cycle next_match() const;

    // Both act at the time of the last advance.
    [[nodiscard]] Word read(Address offset) const;
    void write(Address offset, Word value);

private:
    [[nodiscard]] bool running() const;
    [[nodiscard]] Cycle counts_to_match() const;

    Word control_ = 0;
    Word counter_ = 0;
    Word period_ = 0;
    bool output_ = false; ///< in clock mode it toggles at each match, and its rise is the interrupt
    Cycle counted_ = 0;   ///< half the cycle of the last advance
};

} // namespace surely::c40
