#pragma once

#include "models/encoding.hpp"
#include "models/model.hpp"

#include <algorithm>
#include <cstddef>
#include <string_view>

namespace surely {

/// Turns rising byte offsets into lines and columns in one pass over the text. Columns count characters.
class Locator {
public:
    explicit Locator(std::string_view text) : text_(text) {}

    /// An offset before the last one gives the last location.
    Location at(std::size_t offset) {
        for (const std::size_t end = std::min(offset, text_.size()); offset_ < end; ++offset_) {
            const char byte = text_[offset_];
            if (byte == '\n' || (byte == '\r' && text_.substr(offset_, 2) != "\r\n")) {
                location_ = {location_.line + 1, 1};
            } else if (starts_character(byte)) {
                ++location_.column;
            }
        }
        return location_;
    }

private:
    std::string_view text_;
    std::size_t offset_ = 0;
    Location location_{1, 1};
};

} // namespace surely
