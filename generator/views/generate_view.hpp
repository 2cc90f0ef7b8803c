#pragma once

#include "generator/firmware/generate.hpp"

#include <string>

namespace surely {

std::string generated_text(const Generated& generated, const GenerateOptions& options);
std::string generated_json(const Generated& generated, const GenerateOptions& options);

} // namespace surely
