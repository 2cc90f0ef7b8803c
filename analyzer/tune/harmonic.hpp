#pragma once

#include "analyzer/tune/tuner.hpp"

#include <optional>
#include <vector>

namespace surely {

/// Passing periods, one for each dial, with as few pairs of tasks as possible whose periods do not divide one
/// another, and among those the nearest. It starts from the tuner's best, and leaves in `best` what it has found
/// when a trial ends the search.
void harmonize(Tuner& tuner, std::optional<std::vector<Duration>>& best);

} // namespace surely
