#pragma once

#include <string>

namespace surely {

/// A JSON Schema (draft 7) of the model, in the usual spelling of keys and words.
std::string model_schema();

} // namespace surely
