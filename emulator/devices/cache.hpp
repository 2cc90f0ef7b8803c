#pragma once

#include "emulator/image.hpp"

#include <algorithm>
#include <array>

namespace surely::c40 {

/// The instruction cache: four segments of 32 words, the least recently used replaced. It decides only what a fetch
/// costs; the word itself always comes from memory.
class Cache {
public:
    /// True for a hit. A miss brings the word in, unless the cache is frozen.
    [[gnu::noinline]] bool fetch(Address address, bool frozen) {
        const Word word_bit = 1U << (address % 32);
        auto segment = std::ranges::find(segments_, address / 32, &Segment::number);
        const bool hit = segment != segments_.end() && (segment->present & word_bit) != 0;
        if (frozen) {
            return hit;
        }
        if (segment == segments_.end()) {
            *--segment = {address / 32, 0};
        }
        segment->present |= word_bit;
        std::rotate(segments_.begin(), segment, segment + 1);
        return hit;
    }

    void clear() { segments_ = {}; }

private:
    struct Segment {
        Address number = 0;
        Word present = 0;
    };
    std::array<Segment, 4> segments_{}; ///< the most recently used first
};

} // namespace surely::c40
