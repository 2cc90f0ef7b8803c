#pragma once

#include "emulator/core/step.hpp"

namespace surely::c40 {

struct EffectiveAddress {
    Address address = 0;
    Word base_after = 0; ///< the base register once the transfer has modified it
};

/// A circular buffer of `size` words starts at a multiple of the least power of two above `size`.
[[gnu::always_inline]] constexpr Word circular_step(Word pointer, Word stride, Word size) {
    if (size == 0) {
        return pointer + stride;
    }
    const Word mask = ~Word{0} >> std::countl_zero(size);
    std::int64_t index = (pointer & mask) + as_signed(stride);
    if (index >= size) {
        index -= size;
    } else if (index < 0) {
        index += size;
    }
    return (pointer & ~mask) | (static_cast<Word>(index) & mask);
}

/// Addition in which carries run towards the low bits.
constexpr Word reverse_carry_sum(Word left, Word right) {
    while (right != 0) {
        const Word carries = (left & right) >> 1;
        left ^= right;
        right = carries;
    }
    return left;
}

[[gnu::always_inline]] constexpr EffectiveAddress effective_address(const Transfer& transfer,
                                                                    const std::array<Word, hidden::end>& registers) {
    const Word base = registers[transfer.base];
    const Word stride = (registers[transfer.index] ^ transfer.index_inversion) + transfer.displacement;
    if (transfer.addressing == Addressing::linear) [[likely]] {
        return {(base << transfer.base_shift) + (stride & transfer.address_mask),
                base + (stride & transfer.update_mask)};
    }
    return {base, transfer.addressing == Addressing::circular
                      ? circular_step(base, stride, registers[number_of(Register::bk)])
                      : reverse_carry_sum(base, stride)};
}

} // namespace surely::c40
