#pragma once

#include "analyzer/target_costs.hpp"
#include "models/diagnostic.hpp"

#include <cstddef>
#include <functional>
#include <optional>
#include <stop_token>
#include <vector>

namespace surely {

/// What every search over variants of a model needs. For a model that may be a C40's, write
/// `Search{.costs = target_costs, .check = check_target}`.
struct Search {
    /// Asked anew for each variant, since a kernel's tick may follow the periods. Empty: no kernel costs.
    std::function<TargetCosts(const Model&)> costs{};
    /// What the target refuses. No variant that draws an error is proposed. Empty: it takes everything.
    std::function<std::vector<Diagnostic>(const Model&)> check{};
    /// The mode that is looked at; pass the whole model, not that mode of it. If empty, margins and tuning move
    /// the tasks' own values so that every mode passes, while fixes and sweeps look at the first mode.
    std::optional<std::size_t> mode{};
    /// Multiplies the work limit, which is counted in trials and so is the same on every machine.
    double effort = 1;
    /// A stopped search returns soon, marked as incomplete.
    std::stop_token stop{};
};

} // namespace surely
