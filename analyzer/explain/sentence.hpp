#pragma once

#include "analyzer/search/change.hpp"

#include <string>
#include <vector>

namespace surely {

/// What to do, as a sentence. `present` is the time that the first change replaces, or zero for a switch.
std::string describe_fix(const Model& model, const std::vector<Change>& changes, Duration present);

} // namespace surely
