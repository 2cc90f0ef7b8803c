#pragma once

#include "emulator/registers.hpp"

#include <array>

namespace surely::c40 {

/// A bit for each condition code that holds under these flags.
constexpr Word conditions_under(Word st) {
    const bool c = (st & status::carry) != 0;
    const bool v = (st & status::overflow) != 0;
    const bool z = (st & status::zero) != 0;
    const bool n = (st & status::negative) != 0;
    const bool uf = (st & status::underflow) != 0;
    const bool lv = (st & status::latched_overflow) != 0;
    const bool luf = (st & status::latched_underflow) != 0;
    // clang-format off
    const std::array holds{
        true, c, c || z, !c && !z, !c,     // U, LO, LS, HI, HS
        z, !z, n, n || z, !n && !z, !n,    // EQ, NE, LT, LE, GT, GE
        false, !v, v, !uf, uf,             // unused, NV, V, NUF, UF
        !lv, lv, !luf, luf, z || uf};      // NLV, LV, NLUF, LUF, ZUF
    // clang-format on
    Word bits = 0;
    for (std::size_t code = 0; code < holds.size(); ++code) {
        bits |= (holds.at(code) ? 1U : 0U) << code;
    }
    return bits;
}

inline bool condition_holds(std::uint8_t condition, Word st) {
    static constexpr auto table = [] {
        std::array<Word, 128> rows{};
        for (Word flags = 0; flags < rows.size(); ++flags) {
            rows.at(flags) = conditions_under(flags);
        }
        return rows;
    }();
    return (table[st % table.size()] >> condition & 1) != 0;
}

} // namespace surely::c40
