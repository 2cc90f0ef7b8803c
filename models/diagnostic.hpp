#pragma once

#include "models/model.hpp"

#include <string>
#include <string_view>

namespace surely {

enum class Severity : std::uint8_t { error, warning, note };

struct Diagnostic {
    Severity severity = Severity::error;
    Location location{};
    std::string message{};
    std::string remedy{}; ///< the way to mend it, or empty
};

/// `file:line:column: error: message`, the line of `text` (UTF-8), a caret and the remedy.
std::string render(const Diagnostic& diagnostic, std::string_view file_name, std::string_view text, bool color);

} // namespace surely
