#include "analyzer/explain/sentence.hpp"

#include <fmt/core.h>

#include <cmath>

namespace surely {
namespace {

using SaidKey = Change::Key;

std::string relative_change(Duration present, Duration next) {
    const double percent = 100 * ratio(next - present, present);
    const double size = std::abs(percent);
    return fmt::format("{:+.{}f}%", percent, size < 0.1 || (size > 99 && size < 100) ? 2 : size < 10 ? 1 : 0);
}

std::string what_moves(const Model& model, const Change& change) {
    if (change.key == SaidKey::overhead_wcet) {
        return fmt::format("the wcet of the overhead '{}'", model.platform.overheads[change.subject].name);
    }
    const Task& task = model.tasks[change.subject];
    if (change.key == SaidKey::hold) {
        return fmt::format("the hold of '{}' on '{}'", task.name, task.uses[change.use].resource);
    }
    const char* const noun = change.key == SaidKey::typical         ? " time"
                             : change.key == SaidKey::nonpreemptive ? " section"
                                                                    : "";
    return fmt::format("the {}{} of '{}'{}", to_string(change.key), noun, task.name,
                       change.mode ? fmt::format(" in mode '{}'", model.modes[*change.mode].name) : "");
}

} // namespace

std::string describe_fix(const Model& model, const std::vector<Change>& changes, Duration present) {
    const Change& change = changes.front();
    if (const Duration* next = std::get_if<Duration>(&change.value); next != nullptr && !present.is_zero()) {
        return fmt::format("{} {} from {} to {} ({}){}.", *next > present ? "Lengthen" : "Shorten",
                           what_moves(model, change), to_string(present), to_string(*next),
                           relative_change(present, *next), changes.size() > 1 ? ", and its typical time with it" : "");
    }
    const std::string setting = fmt::format("`{}: {}`", to_string(change.key), to_string(change.value));
    if (!is_task_key(change.key)) {
        return fmt::format("Set {} on the platform.", setting);
    }
    std::string names;
    for (const Change& each : changes) {
        if (each.key == change.key) {
            names += fmt::format("{}'{}'", names.empty() ? "" : ", ", model.tasks[each.subject].name);
        }
    }
    return fmt::format("Set {} on {}{}.", setting, names,
                       change.key == SaidKey::slices ? ", so that it ranks higher" : "");
}

} // namespace surely
