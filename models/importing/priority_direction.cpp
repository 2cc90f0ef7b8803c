#include "models/importing/priority_direction.hpp"

#include "models/words.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace surely::importing {
namespace {

struct Ranked {
    std::int64_t priority = 0;
    Duration period{};
    Duration deadline{};
};

/// Throws BadValue.
std::vector<Ranked> ranked_tasks(const Node& tasks) {
    std::vector<Ranked> ranked;
    for (const Node& task : tasks.items) {
        std::optional<std::int64_t> priority;
        Duration period;
        std::optional<Duration> deadline;
        yaml::visit_members(task, [&](const Node& key, const Node& value, const Node& /*owner*/) {
            if (key.text == "priority") {
                priority = parse_integer(value.text);
            } else if (key.text == "period" || key.text == "rate") {
                period = parse_period(value.text);
            } else if (key.text == "deadline") {
                deadline = parse_time(value.text, Rounding::down);
            }
        });
        if (priority && !period.is_zero()) {
            ranked.push_back({*priority, period, deadline.value_or(period)});
        }
    }
    return ranked;
}

/// Whether, in this direction, no more urgent task has a longer time than a less urgent one, and times do differ.
bool follows(std::vector<Ranked> tasks, Duration Ranked::* time, PriorityDirection direction) {
    std::ranges::sort(tasks, {}, [&](const Ranked& task) {
        return std::pair(direction == PriorityDirection::smaller_first ? task.priority : ~task.priority, task.*time);
    });
    return std::ranges::is_sorted(tasks, {}, time) && tasks.front().*time < tasks.back().*time;
}

} // namespace

void settle_priority_direction(Draft& draft, Location title) {
    std::vector<Ranked> tasks;
    try {
        tasks = ranked_tasks(draft.tasks);
    } catch (const BadValue&) {
        return; // the reader reports it, at its place
    }
    if (std::ranges::all_of(tasks, [&](const Ranked& task) { return task.priority == tasks.front().priority; })) {
        return;
    }
    std::optional<PriorityDirection> direction = draft.options.priority_direction;
    if (!direction) {
        const auto fits = [&](PriorityDirection way) {
            return follows(tasks, &Ranked::period, way) || follows(tasks, &Ranked::deadline, way);
        };
        const bool smaller = fits(PriorityDirection::smaller_first);
        if (smaller == fits(PriorityDirection::larger_first)) {
            draft.report({Severity::error, title,
                          "the periods and deadlines do not show whether a larger or a smaller priority is more urgent",
                          "give --priority-direction larger-first or --priority-direction smaller-first"});
            return;
        }
        direction = smaller ? PriorityDirection::smaller_first : PriorityDirection::larger_first;
        draft.report({Severity::note, title,
                      fmt::format("a {} priority is taken as more urgent, since it goes with the shorter {}",
                                  smaller ? "smaller" : "larger",
                                  follows(tasks, &Ranked::period, *direction) ? "periods" : "deadlines"),
                      "--priority-direction overrides this"});
    }
    yaml::add_member(draft.platform, "priority_direction", yaml::scalar(std::string(to_string(*direction)), title));
}

} // namespace surely::importing
