#include "generator/views/tune_view.hpp"

#include "analyzer/adaptation/system.hpp"
#include "analyzer/explain/breakdown.hpp"
#include "analyzer/search/trials.hpp"
#include "generator/text/figures.hpp"
#include "generator/views/change_view.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace surely {

TuningView::TuningView(const Model& model, const Tuning& tuning, const Search& search)
    : whole_(model), tuning_(tuning) {
    const auto side_of = [&](const Model& whole, std::size_t mode) {
        Side side{in_mode(whole, mode), {}};
        side.analysis = analyze(side.model, costs_of(whole, search));
        return side;
    };
    std::size_t shown = search.mode.value_or(0);
    for (std::size_t mode = 0; !search.mode && mode < model.modes.size(); ++mode) {
        if (!side_of(model, mode).analysis.ok) {
            shown = mode;
            break;
        }
    }
    mode_ = model.modes.empty() ? "" : model.modes[shown].name;
    before_ = side_of(model, shown);
    after_ = side_of(with_changes(model, tuning.changes), shown);
}

std::string TuningView::text(bool color) const {
    if (!tuning_.ok) {
        const char* const verdict =
            tuning_.complete ? "There is no solution." : "No solution was found within the work limit.";
        return wrapped(tuning_.reason) + '\n' + paint(verdict, Tone::bad, color) + '\n';
    }
    Table table{.columns = {{"Task"},
                            {"Range"},
                            {"Period", Align::right},
                            {"Tuned", Align::right},
                            {"Change", Align::right},
                            {"Before"},
                            {"After"},
                            {"Response", Align::right}}};
    for (std::size_t index = 0; index < before_.model.tasks.size(); ++index) {
        const Task& was = before_.model.tasks[index];
        const Duration period = after_.model.tasks[index].period;
        const TaskResult& result = after_.analysis.tasks[index];
        if (is_normal_process(was) || !was.enabled) {
            continue;
        }
        const bool moved = period != was.period;
        table.rows.push_back(
            {was.name,
             was.period_range ? to_string(was.period_range->min) + " to " + to_string(was.period_range->max) : "",
             to_string(was.period),
             {moved ? to_string(period) : "", Tone::strong},
             moved ? fmt::format("{:+.1f}%", 100 * ratio(period - was.period, was.period)) : "",
             granted_cell(before_.analysis.tasks[index].granted, result.requested),
             granted_cell(result.granted, result.requested),
             result.rank ? response_text(response_in(result, deciding_scenario(result))) +
                               (result.granted == Guarantee::maybe ? " typical" : "")
                         : ""});
    }
    std::string text = mode_.empty() ? "" : wrapped(fmt::format("In mode '{}':", mode_)) + '\n';
    text += to_text(table, color) + '\n';
    if (tuning_.changes.empty()) {
        return text + paint("Every task gets what it asked for as it is; no period changes.", Tone::good, color) + '\n';
    }
    const Duration tick = after_.analysis.workload.tick;
    text += wrapped(fmt::format("Utilisation goes from {} to {}.{}{}", percent(before_.analysis.utilization),
                                percent(after_.analysis.utilization),
                                tick == before_.analysis.workload.tick
                                    ? ""
                                    : fmt::format(" The tick follows the periods, to {}.", to_string(tick)),
                                tuning_.complete ? "" : " Not all nearer choices were tried."));
    const std::string verdict =
        fmt::format("With {}, every task gets what it asked for.", counted(tuning_.changes.size(), "new period"));
    return text + paint(verdict, Tone::good, color) + '\n';
}

std::string TuningView::json() const {
    return json_result([&](JsonWriter& json) {
        const auto write_side = [&](std::string_view name, const Side& side, std::size_t index) {
            const Task& task = side.model.tasks[index];
            const TaskResult& result = side.analysis.tasks[index];
            json.object(name, [&] {
                json.field("period_ns", is_normal_process(task) ? std::nullopt : std::optional(task.period));
                json.field("granted", to_string(result.granted));
                json.field("response_ns", result.response.time);
                json.field("typical_response_ns", result.typical_response.time);
            });
        };
        json.field("ok", tuning_.ok);
        json.field("complete", tuning_.complete);
        json.field("reason", tuning_.ok ? std::nullopt : std::optional(tuning_.reason));
        json.field("mode", mode_.empty() ? std::nullopt : std::optional(mode_));
        json.field("grid_ns", tuning_.grid);
        json.field("distance", tuning_.distance);
        json.field("utilization_before", before_.analysis.utilization);
        json.field("utilization_after", after_.analysis.utilization);
        write_changes(json, whole_, tuning_.changes);
        json.objects("tasks", whole_.tasks.size(), [&](std::size_t index) {
            json.field("name", whole_.tasks[index].name);
            json.field("requested", to_string(before_.analysis.tasks[index].requested));
            write_side("before", before_, index);
            write_side("after", after_, index);
        });
    });
}

} // namespace surely
