#pragma once

#include "models/text_error.hpp"

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace surely::yaml {

/// A text as yaml-cpp is to see it: with plain spaces for no-break ones, and line feeds for lone returns.
struct ScreenedText {
    std::string text{};
    std::vector<std::size_t> lost_bytes{}; ///< for each byte that was left out, the offset in `text` after it

    [[nodiscard]] std::size_t source_offset(std::size_t offset) const;
};

TextError too_many_entries(Location location);

/// Throws TextError for what yaml-cpp would misread, or could not hold in memory.
ScreenedText screen(std::string_view text);

} // namespace surely::yaml
