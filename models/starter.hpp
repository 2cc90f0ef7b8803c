#pragma once

#include <string_view>

namespace surely {

/// A commented model to start from. It passes its check and runs on the C40.
std::string_view starter_model();

} // namespace surely
