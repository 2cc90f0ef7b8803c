#pragma once

#include "models/diagnostic.hpp"
#include "models/failure.hpp"

#include <string>

namespace surely {

/// An error at a place in a text, after which the rest cannot be read.
struct TextError : Failure {
    TextError(Location location, const std::string& message, const std::string& remedy = {})
        : Failure(message), diagnostic{Severity::error, location, message, remedy} {}
    Diagnostic diagnostic;
};

} // namespace surely
