#pragma once

#include "analyzer/revision/measurement.hpp"
#include "models/model.hpp"

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace surely {

/// New times for a task, or for a mode's entry for it. Every time is rounded up to three digits.
struct Proposal {
    Measurement measurement{};
    Duration old_wcet{};
    std::optional<Duration> wcet{}; ///< empty: it stays as it is, and `note` says why
    std::optional<Duration> typical{};
    std::vector<ExecutionPoint> execution{}; ///< empty for a mode, which has no such key
    std::string note{};                      ///< a sentence, or empty
};

/// Whether the mode gives the task a wcet of its own, which is then measured apart.
bool has_own_wcet(const Model& model, std::size_t task, std::size_t mode);

/// One for each measurement. The wcet is the longest job plus `margin_permille` thousandths of it, and `typical` the
/// mean. The distribution is never more hopeful than the histogram.
std::vector<Proposal> propose_revision(const Model& model, const Measurements& measurements,
                                       std::int64_t margin_permille);

} // namespace surely
