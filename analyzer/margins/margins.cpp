#include "analyzer/margins/margins.hpp"

#include "analyzer/margins/frontier.hpp"
#include "analyzer/margins/scheduling_points.hpp"
#include "analyzer/margins/shortest_period.hpp"
#include "analyzer/margins/variants.hpp"
#include "analyzer/search/structure.hpp"

#include <algorithm>

namespace surely {
namespace {

using Count = Margin<std::int64_t>;

/// Allowances: for the system's margins, for the tasks' wcets and again for their periods; for the scheduling points;
/// and for all looks beyond a first boundary together.
constexpr Duration allowance_of_part = 8_s;
constexpr Duration allowance_of_points = 2_s;
constexpr Duration allowance_beyond = 1_s;

/// This factor makes a nanosecond last a quarter of an hour; what passes there counts as without limit.
constexpr std::int64_t largest_factor = factor_steps * factor_steps * factor_steps;

template <typename Value, typename Find>
Margin<Value> or_unknown(const Find& find) {
    Margin<Value> margin{MarginKind::unknown, std::nullopt, false};
    completes([&] { margin = find(); });
    return margin;
}

bool has_jobs(const Task& task) {
    return task.enabled && !is_normal_process(task);
}

/// The searches of one model.
class MarginFinder {
public:
    /// `tasks`: how many will be asked about; they share the allowances.
    MarginFinder(const Model& model, const Search& search, std::size_t tasks)
        : focus_(focus_on_mode(model, search)), model_(focus_.model), variant_(model_),
          trials_(focus_.search, allowance_of_part), spare_(focus_.search, Duration()),
          share_beyond_(scale(allowance_beyond, 1, static_cast<std::int64_t>(tasks * 2 + 2), Rounding::down)),
          ok_(passes_as_it_stands()), rivals_(has_rival_maybes(model_)), endless_(endless_time(model_)),
          periods_(model_, focus_.search, ok_) {}

    [[nodiscard]] bool ok() const { return ok_; }

    SystemMargins of_system() {
        SystemMargins system;
        if (std::ranges::none_of(model_.tasks, wants_guarantee)) {
            return system;
        }
        system.wcet_scale = or_unknown<std::int64_t>([&] {
            const auto at = [&](std::int64_t factor) -> const Model& {
                return variant_ = with_scaled_wcets(model_, factor, factor_steps);
            };
            return furthest({ok_ ? factor_steps : 1, largest_factor, at}, true);
        });
        const std::int64_t present = model_.platform.clock_hz.value_or(factor_steps);
        system.min_speed = or_unknown<std::int64_t>([&] {
            const auto at = [&](std::int64_t speed) -> const Model& {
                return variant_ = at_speed(model_, speed, present);
            };
            return furthest({ok_ ? present : present * 1'000, 1, at}, true);
        });
        if (model_.platform.clock_hz) {
            system.min_clock_hz = system.min_speed;
            if (const std::optional<std::int64_t> hertz = system.min_clock_hz.value) {
                system.min_speed.value = scale(Duration(*hertz), factor_steps, present, Rounding::up).ns();
            }
        }
        variant_ = model_;
        return system;
    }

    void list_points() {
        trials_.allow(allowance_of_points);
        points_.emplace(model_, trials_);
    }

    void start_part() { trials_.allow(allowance_of_part); }

    Margin<Duration> max_wcet(std::size_t task) {
        const Task& written = model_.tasks[task];
        if (!has_jobs(written)) {
            return {};
        }
        const auto at = [&](std::int64_t wcet) -> const Model& {
            set_wcet(variant_.tasks[task], written, Duration(wcet));
            return variant_;
        };
        const Count margin = or_unknown<std::int64_t>([&] {
            Line line{(ok_ ? written.wcet : least_wcet(written)).ns(), endless_.ns(), at};
            if (points_) {
                line.guess = [&] {
                    const std::optional<Duration> wcet = points_->max_wcet(task, trials_);
                    return wcet ? std::optional(wcet->ns()) : std::nullopt;
                };
            }
            return furthest(line, written.guarantee != Guarantee::sure);
        });
        variant_.tasks[task] = written;
        return {margin.kind, margin.value ? std::optional(Duration(*margin.value)) : std::nullopt, margin.furthest};
    }

    Margin<Duration> min_period(std::size_t task) {
        if (!has_jobs(model_.tasks[task])) {
            return {};
        }
        spare_.allow(share_beyond_);
        return or_unknown<Duration>([&] {
            trials_.spend(static_cast<double>(model_.tasks.size() * 20));
            return periods_.shortest(task, trials_, spare_, points_ ? &*points_ : nullptr);
        });
    }

private:
    /// Decided whatever the effort, and even in a search that is stopped.
    bool passes_as_it_stands() const {
        const Search patient{.costs = focus_.search.costs};
        return Trials(patient, Duration::max()).passes(model_);
    }

    /// The line starts at the model as it stands, if that passes.
    Count furthest(Line line, bool may_be_unlimited) {
        line.easiest_passes = ok_;
        if ((may_be_unlimited || !model_.modes.empty()) && trials_.passes(line.at(line.hardest))) {
            return {MarginKind::unlimited};
        }
        Count margin{.value = last_passing(line, trials_)};
        if (rivals_) {
            spare_.allow(share_beyond_);
            if (margin.value && *margin.value != line.hardest) {
                line.easiest = *margin.value + (line.hardest < line.easiest ? -1 : 1);
            }
            margin.furthest = model_.modes.empty() && completes([&] {
                                  each_passing_stretch(line, spare_, [&](std::int64_t end) { margin.value = end; });
                              });
        }
        margin.kind = margin.value ? MarginKind::bounded : MarginKind::infeasible;
        return margin;
    }

    Focus focus_;
    const Model& model_;
    Model variant_;
    Trials trials_;
    Trials spare_;
    Duration share_beyond_;
    bool ok_;
    bool rivals_;
    Duration endless_;
    PeriodSearch periods_;
    std::optional<SchedulingPoints> points_;
};

template <typename... Value>
bool all_known(const Margin<Value>&... margins) {
    return ((margins.kind != MarginKind::unknown) && ...);
}

} // namespace

Margins find_margins(const Model& model, const Search& search) {
    MarginFinder finder(model, search, model.tasks.size());
    Margins margins{.ok = finder.ok(), .system = finder.of_system()};
    margins.complete = all_known(margins.system.wcet_scale, margins.system.min_speed);
    finder.list_points();
    finder.start_part();
    for (std::size_t task = 0; task < model.tasks.size(); ++task) {
        margins.tasks.push_back({.max_wcet = finder.max_wcet(task)});
    }
    finder.start_part();
    for (std::size_t task = 0; task < model.tasks.size(); ++task) {
        TaskMargins& found = margins.tasks[task];
        found.min_period = finder.min_period(task);
        margins.complete = margins.complete && all_known(found.max_wcet, found.min_period);
    }
    return margins;
}

SystemMargins system_margins(const Model& model, const Search& search) {
    return MarginFinder(model, search, 0).of_system();
}

TaskMargins task_margins(const Model& model, std::size_t task, const Search& search) {
    MarginFinder finder(model, search, 0);
    const Margin<Duration> max_wcet = finder.max_wcet(task);
    finder.start_part();
    return {max_wcet, finder.min_period(task)};
}

} // namespace surely
