#include "generator/views/costs_view.hpp"

#include "generator/costs/charged.hpp"
#include "generator/text/figures.hpp"
#include "generator/text/json.hpp"

#include <fmt/core.h>

namespace surely {
namespace {

/// From choosing a task that was preempted until its next instruction.
std::int64_t resume_cycles(const MeasuredCosts& costs) {
    return costs.paths[Path::start] + costs.paths[Path::restore] + costs.paths[Path::exit];
}

Table timed_table(const char* title) {
    return {.columns = {{title}, {"Cycles", Align::right}, {"Time", Align::right}}};
}

std::vector<Cell> timed_row(const Platform& platform, std::string name, std::int64_t cycles) {
    return {std::move(name), grouped(cycles), time_up(cycles_to_time(cycles, platform))};
}

Table scheduling_costs(const Platform& platform, const MeasuredCosts& costs) {
    Table table = timed_table("Scheduling");
    table.rows.push_back(timed_row(platform, "a tick that switches nothing", costs.paths[Path::tick]));
    for (const auto& [ready, cycles] : costs.switches) {
        table.rows.push_back(
            timed_row(platform, fmt::format("a tick that releases a job and starts it, {} ready", ready), cycles));
    }
    table.rows.push_back(timed_row(platform, "interrupt latency, before either", costs.paths[Path::interrupt]));
    table.rows.push_back(timed_row(platform, "each further release in that tick", costs.paths[Path::release]));
    table.rows.push_back(timed_row(platform, "the return to a preempted task", resume_cycles(costs)));
    return table;
}

Table measured_calls(const Platform& platform, const MeasuredCosts& costs) {
    Table table = timed_table("Call");
    for (const CallCost& call : costs.calls) {
        table.rows.push_back(timed_row(platform, std::string(call.function), call.cycles));
    }
    return table;
}

Table measured_path_rows(const Model& model, const MeasuredCosts& costs) {
    Table table{.columns = {{"Path"}, {"Cycles", Align::right}, {"Charged", Align::right}, {}, {"What it is"}}};
    const std::vector<CostRow> charged = charged_costs(model);
    for (std::size_t path = 0; path < charged.size(); ++path) {
        const CostRow& row = charged[path];
        const std::int64_t cycles = costs.paths.values.at(path);
        table.rows.push_back({std::string(row.name),
                              grouped(cycles),
                              {grouped(row.cycles), row.cycles < cycles ? Tone::bad : Tone::plain},
                              row.overridden ? "overridden" : "",
                              {std::string(row.meaning), Tone::faint}});
    }
    return table;
}

} // namespace

std::string costs_text(const Model& model, const MeasuredCosts& costs, bool color) {
    const Platform& platform = model.platform;
    const std::string heading =
        fmt::format("The kernel on an emulated C40 at {}, in {} memory map", clock_text(platform.clock_hz.value_or(0)),
                    platform.memory.empty() ? "the default" : "the model's");
    return fmt::format("{}\n\n{}\n{}\n{}\nThese are emulated cycles. `platform.costs` replaces any path's with a "
                       "figure from a board.\n",
                       paint(heading, Tone::strong, color), to_text(scheduling_costs(platform, costs), color),
                       to_text(measured_calls(platform, costs), color),
                       to_text(measured_path_rows(model, costs), color));
}

std::string costs_json(const Model& model, const MeasuredCosts& costs) {
    const std::vector<CostRow> charged = charged_costs(model);
    return json_result([&](JsonWriter& json) {
        json.field("clock_hz", model.platform.clock_hz);
        json.field("no_switch_cycles", costs.paths[Path::tick]);
        json.object("switch_cycles", [&] {
            for (const auto& [ready, cycles] : costs.switches) {
                json.field(std::to_string(ready), cycles);
            }
        });
        json.field("interrupt_latency_cycles", costs.paths[Path::interrupt]);
        json.field("further_release_cycles", costs.paths[Path::release]);
        json.field("resume_cycles", resume_cycles(costs));
        json.object("calls", [&] {
            for (const CallCost& call : costs.calls) {
                json.field(call.name, call.cycles);
            }
        });
        json.objects("paths", charged.size(), [&](std::size_t path) {
            json.field("name", charged[path].name);
            json.field("measured_cycles", costs.paths.values.at(path));
            json.field("charged_cycles", charged[path].cycles);
            json.field("overridden", charged[path].overridden);
        });
    });
}

} // namespace surely
