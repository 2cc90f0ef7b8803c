#pragma once

#include "analyzer/adaptation/system.hpp"

#include <cstdint>
#include <optional>
#include <vector>

namespace surely {

/// The least factor, in thousandths and up to 1000 times, at which the model passes with every maybe task sure.
std::optional<std::int64_t> least_stretch(const Model& model, const TargetCosts& costs);

/// Even steps up to `max_stretch`, and `least` where it lies among them, each compared with `real_time`.
std::vector<StretchStep> stretch_steps(const Model& model, const Analysis& real_time, const TargetCosts& costs,
                                       std::optional<std::int64_t> least);

} // namespace surely
