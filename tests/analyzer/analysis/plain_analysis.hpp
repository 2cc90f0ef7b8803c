#pragma once

// The analysis by its definitions, with no shortcut and no code in common with the product.
#include "analyzer/analysis.hpp"
#include "analyzer/response/demand.hpp"

#include <optional>
#include <vector>

namespace surely::analysis_test {

/// Follows every job to the end of the busy window, or to `most_jobs`. The utilisation must be at most 1.
Duration plain_response(const Demand& own, Duration blocking, const std::vector<Demand>& others,
                        std::int64_t most_jobs = INT64_MAX);

/// Fills in all but the reasons. For a model without slices or platform costs whose periods divide `common_period`.
std::vector<TaskResult> plain_analysis(const Model& model);

} // namespace surely::analysis_test
