#pragma once

#include "analyzer/explain/breakdown.hpp"

#include <cstdint>
#include <vector>

namespace surely {

/// demand_within(level, t) for t up to `window`, as steps: the first from zero, then one at each instant at which
/// an interferer is released. Empty if there are more than `most_releases` such releases.
std::vector<DemandStep> demand_steps(const Level& level, Duration window, std::int64_t most_releases);

} // namespace surely
