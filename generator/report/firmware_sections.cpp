#include "generator/report/firmware_sections.hpp"

#include "generator/costs/charged.hpp"
#include "generator/firmware/link.hpp"
#include "generator/firmware/sources.hpp"
#include "generator/kernel/memory.hpp"
#include "generator/report/html.hpp"
#include "generator/report/svg.hpp"
#include "generator/run/run.hpp"
#include "generator/text/figures.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace surely {
namespace {

std::string costs_markup(const Model& model) {
    Table table{.columns = {{"Cost"}, {"What it is"}, {"Cycles", Align::right}, {"Time", Align::right}, {""}}};
    for (const CostRow& cost : charged_costs(model)) {
        table.rows.push_back({std::string(cost.name), std::string(cost.meaning), grouped(cost.cycles),
                              time_up(cost.time), Cell(cost.overridden ? "from the model" : "", Tone::caution)});
    }
    return html::paragraph(
               "The analysis charges these for the kernel that this model gets. They are emulated cycles.") +
           html::table(table);
}

std::string memory_markup(const Platform& platform, std::string_view image) {
    Table table{.columns = {{"Region"}, {"Holds"}, {"Used", Align::right}, {"Of", Align::right}, {"", Align::right}}};
    const BarScale scale(1);
    Drawings drawings{scale.axis("full")};
    for (const RegionUse& region : memory_use(platform, image)) {
        std::vector<std::string> sections;
        for (const SectionUse& section : region.sections) {
            if (section.words > 0) {
                sections.push_back(section.name + " " + grouped(section.words));
            }
        }
        const double share = static_cast<double>(region.used) / std::max(region.length, 1U);
        table.rows.push_back({region.name, fmt::format("{}", fmt::join(sections, "; ")), grouped(region.used),
                              grouped(region.length), Cell(percent(share), Tone::faint)});
        drawings.rows.push_back(scale.gauge(share, "the region"));
    }
    return html::paragraph("Of the linked image, in 32-bit words. There is no heap.") + html::table(table, drawings);
}

std::string run_fault_of(const Model& model, const Run& run) {
    if (!run.fault.empty()) {
        return "the run on the emulator halted. " + run.fault;
    }
    const auto broken = std::ranges::find_if(run.tasks, &ObservedTask::broken);
    if (broken == run.tasks.end()) {
        return {};
    }
    return fmt::format("on the emulator, the sure task {} {}.",
                       model.tasks[static_cast<std::size_t>(broken - run.tasks.begin())].name,
                       broken->misses > 0 ? "missed a deadline" : "exceeded its bound");
}

double share_of_bound(const ObservedTask& task) {
    return task.max_response && task.bound && !task.bound->is_zero() ? ratio(*task.max_response, *task.bound) : 0;
}

std::string run_markup(const Model& model, const Run& run) {
    Table table{.columns = {{"Task"},
                            {"Granted"},
                            {"Jobs", Align::right},
                            {"Misses", Align::right},
                            {"Overruns", Align::right},
                            {"Processor", Align::right},
                            {"Observed", Align::right},
                            {"Bound", Align::right}}};
    const BarScale scale(share_of_bound(std::ranges::max(run.tasks, {}, share_of_bound)));
    const auto share_of_run = [&](Duration time) { return percent(ratio(time, std::max(run.duration, 1_ns))); };
    Drawings drawings{scale.axis("bound")};
    for (std::size_t index = 0; index < run.tasks.size(); ++index) {
        const ObservedTask& task = run.tasks[index];
        const Tone trouble = task.broken ? Tone::bad : Tone::caution;
        const auto count = [&](std::int64_t number) {
            return Cell(grouped(number), number > 0 ? trouble : Tone::faint);
        };
        const Cell none("-", Tone::faint);
        table.rows.push_back(
            {model.tasks[index].name, granted_cell(task.granted, model.tasks[index].guarantee),
             is_normal_process(model.tasks[index]) ? none : grouped(task.jobs), count(task.misses),
             count(task.overruns), share_of_run(task.cpu),
             task.max_response ? Cell(time_up(*task.max_response), task.broken ? Tone::bad : Tone::strong) : none,
             task.bound ? time_up(*task.bound) : none});
        const double share = share_of_bound(task);
        drawings.rows.push_back(share > 0 ? scale.gauge(share, "the bound") : "");
    }
    return html::paragraph(fmt::format("The linked firmware ran for {} on the emulator, not on a board. {} Scheduling "
                                       "took {} of the processor, and it was idle for {}.",
                                       time_down(run.duration),
                                       run.ok ? "No sure task missed a deadline or exceeded its bound."
                                              : "It failed: " + run_fault_of(model, run),
                                       share_of_run(run.kernel), share_of_run(run.idle))) +
           html::table(table, drawings) + html::list(run.warnings) +
           html::note("Observed is the longest response in this run, which need not contain the worst case. A task "
                      "without an entry runs a stand-in load that takes its whole wcet.");
}

void link_and_run(FirmwareSections& sections, const Verdict& verdict, const ReportOptions& options) {
    if (!verdict.system.problems.empty()) {
        throw Failure("no firmware is generated for a model whose changes at run time are not safe");
    }
    // One mode on its own runs on the tick that the analysis gave the whole model.
    Model model = options.mode ? model_of(verdict.model, verdict.system.modes.front()) : verdict.model;
    if (options.mode) {
        model.platform.tick = verdict.costs.tick;
    }
    const KernelOptions kernel = for_single_mode(verdict.model, options.mode);
    const LinkedFirmware firmware =
        link_firmware(firmware_sources(model, options.file.parent_path(), kernel_files(model, verdict.system, kernel)));
    sections.memory = memory_markup(model.platform, firmware.image);
    if (options.run) {
        const Run run =
            run_image(model, verdict.system, firmware.image, {.duration = *options.run, .stop = options.stop});
        sections.run = run_markup(model, run);
        sections.run_fault = run_fault_of(model, run);
    }
}

} // namespace

FirmwareSections firmware_sections(const Verdict& verdict, const ReportOptions& options) {
    FirmwareSections sections;
    if (verdict.model.platform.cpu != Cpu::c40) {
        if (options.run) {
            sections.omissions.emplace_back("The run is left out: only a model with `cpu: c40` has firmware to run.");
        }
        return sections;
    }
    sections.costs = costs_markup(verdict.model);
    if (!options.link && !options.run) {
        sections.memory = html::note("“surely report” links the firmware, and shows its memory use here.");
        return sections;
    }
    try {
        link_and_run(sections, verdict, options);
    } catch (const Failure& failure) {
        const char* subject = options.run ? "Memory use and the run are" : "Memory use is";
        sections.omissions.push_back(
            fmt::format("{} left out: {}", sections.memory.empty() ? subject : "The run is", failure.what()));
    }
    return sections;
}

} // namespace surely
