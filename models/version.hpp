#pragma once

#include <string_view>

namespace surely {

/// The tool's version: "0.1.0".
std::string_view version();

} // namespace surely
