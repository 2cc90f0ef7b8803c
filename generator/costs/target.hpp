#pragma once

#include "analyzer/target_costs.hpp"
#include "models/diagnostic.hpp"

#include <vector>

namespace surely {

/// What the model's processor cannot do, such as too many tasks. Empty for a generic one.
std::vector<Diagnostic> check_target(const Model& model);

/// The costs of the kernel that this model gets, and its tick; all zero for a generic processor.
/// Quick, and needs no toolchain. They stay valid while only times change in the model and the tick is kept.
TargetCosts target_costs(const Model& model);

} // namespace surely
