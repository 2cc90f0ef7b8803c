#include "generator/check/verdict.hpp"

#include "generator/costs/target.hpp"
#include "generator/text/figures.hpp"
#include "models/words.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace surely {
namespace {

SystemAnalysis analyze_one_mode(const Model& model, std::size_t mode, const TargetCosts& costs) {
    Model alone = in_mode(model, mode);
    SystemAnalysis system = analyze_system(alone, costs);
    system.modes.front().name = model.modes.at(mode).name;
    system.modes.front().model = std::move(alone);
    return system;
}

void add_task_findings(Verdict& verdict, std::size_t mode_index) {
    const ModeAnalysis& mode = verdict.system.modes[mode_index];
    const Model& model = model_of(verdict.model, mode);
    const std::optional<MinSlack>& min_slack = verdict.options.min_slack;
    const std::string where = mode.name.empty() ? "" : " in mode " + mode.name;
    for (std::size_t index = 0; index < model.tasks.size(); ++index) {
        const Task& task = model.tasks[index];
        const TaskResult& result = mode.analysis.tasks[index];
        const std::optional<Slack> slack = slack_of(task, result);
        if (result.granted > result.requested) {
            verdict.findings.push_back({Finding::Rule::downgraded, index, mode_index, task.location,
                                        fmt::format("Task '{}' is only {}{}. {}", task.name, to_string(result.granted),
                                                    where, result.reason)});
        } else if (min_slack && slack && !min_slack->met_by(*slack)) {
            verdict.findings.push_back(
                {Finding::Rule::low_slack, index, mode_index, task.location,
                 fmt::format("Task '{}' has less than {} of slack{}: {}, which is {} of its deadline.", task.name,
                             min_slack->text(), where, time_down(slack->time), slack_percent(*slack))});
        }
    }
}

Search search_in(const Verdict& verdict, std::size_t mode) {
    Search search{.costs = target_costs, .check = check_target, .stop = verdict.options.stop};
    if (!verdict.model.modes.empty()) {
        search.mode = verdict.options.mode.value_or(mode);
    }
    return search;
}

std::optional<Fix> fix_for_first_failure(const Verdict& verdict) {
    const std::vector<ModeAnalysis>& modes = verdict.system.modes;
    const auto failed = std::ranges::find_if(modes, [](const ModeAnalysis& mode) { return !mode.analysis.ok; });
    if (failed == modes.end()) {
        return std::nullopt;
    }
    return best_fix(verdict.model, failed->analysis,
                    search_in(verdict, static_cast<std::size_t>(failed - modes.begin())));
}

std::size_t tasks_under(Finding::Rule rule, const Verdict& verdict) {
    std::set<std::optional<std::size_t>> tasks;
    for (const Finding& finding : verdict.findings) {
        if (finding.rule == rule) {
            tasks.insert(finding.task);
        }
    }
    return tasks.size();
}

} // namespace

std::string_view to_string(Finding::Rule rule) {
    if (rule == Finding::Rule::downgraded) {
        return "downgraded";
    }
    return rule == Finding::Rule::low_slack ? "low-slack" : "unsafe-change";
}

Verdict judge(const Model& model, const CheckOptions& options) {
    Verdict verdict{.model = model, .options = options, .costs = target_costs(model)};
    verdict.system = options.mode && !model.modes.empty() ? analyze_one_mode(model, *options.mode, verdict.costs)
                                                          : analyze_system(model, verdict.costs);
    for (std::size_t mode = 0; mode < verdict.system.modes.size(); ++mode) {
        add_task_findings(verdict, mode);
    }
    for (const std::string& problem : verdict.system.problems) {
        const Location location = model.modes.empty() ? model.platform.location : model.modes.front().location;
        verdict.findings.push_back({.rule = Finding::Rule::unsafe_change, .location = location, .message = problem});
    }
    if (options.find_fix) {
        verdict.fix = fix_for_first_failure(verdict);
    }
    return verdict;
}

Margins margins_in(const Verdict& verdict, std::size_t mode) {
    constexpr std::size_t large_set = 200;
    Search search = search_in(verdict, mode);
    search.effort = verdict.model.tasks.size() > large_set ? 0.1 : 1;
    return find_margins(verdict.model, search);
}

bool has_inexact_response(const Verdict& verdict) {
    return std::ranges::any_of(verdict.system.modes, [](const ModeAnalysis& mode) {
        return std::ranges::any_of(mode.analysis.tasks, [](const TaskResult& result) {
            return !result.response.exact || !result.typical_response.exact || !result.as_written.response.exact;
        });
    });
}

std::vector<Diagnostic> warnings_of(const Verdict& verdict) {
    std::vector<Diagnostic> warnings;
    std::set<std::pair<int, std::string>> seen;
    for (const ModeAnalysis& mode : verdict.system.modes) {
        for (const Diagnostic& warning : mode.analysis.warnings) {
            if (seen.emplace(warning.location.line, warning.message).second) {
                warnings.push_back(warning);
            }
        }
    }
    return warnings;
}

std::string verdict_sentence(const Verdict& verdict) {
    const std::size_t tasks = verdict.model.tasks.size();
    const std::size_t modes = verdict.system.modes.size();
    const std::optional<MinSlack>& min_slack = verdict.options.min_slack;
    if (verdict.ok()) {
        return fmt::format("Passed: every task gets what it asks for{}{}.",
                           modes > 1 ? " in each of " + counted(modes, "mode") : "",
                           min_slack ? ", with at least " + min_slack->text() + " of slack" : "");
    }
    std::vector<std::string> faults;
    if (const std::size_t count = tasks_under(Finding::Rule::downgraded, verdict); count > 0) {
        faults.push_back(fmt::format("{} of {} {} for", grouped(static_cast<std::int64_t>(count)),
                                     counted(tasks, "task"),
                                     count == 1 ? "gets less than it asks" : "get less than they ask"));
    }
    if (const std::size_t count = tasks_under(Finding::Rule::low_slack, verdict); count > 0) {
        faults.push_back(
            fmt::format("{} less than {} of slack", counted(count, "task has", "tasks have"), min_slack->text()));
    }
    if (!verdict.system.problems.empty()) {
        faults.emplace_back("the schedule cannot be changed safely at run time");
    }
    return fmt::format("Failed: {}.", fmt::join(faults, "; "));
}

std::string fix_sentence(const Verdict& verdict) {
    const Fix& fix = *verdict.fix;
    if (fix.fixes_all && verdict.model.modes.empty()) {
        return fix.sentence + " Then every task gets what it asks for.";
    }
    return fmt::format("{} That mends '{}'.", fix.sentence, verdict.model.tasks[fix.task].name);
}

std::string title_of(const Verdict& verdict) {
    const std::vector<ModeAnalysis>& modes = verdict.system.modes;
    return (verdict.model.name.empty() ? "Model" : verdict.model.name) +
           (modes.size() == 1 && !modes.front().name.empty() ? " in mode " + modes.front().name : "");
}

std::string platform_summary(const Verdict& verdict) {
    const Platform& platform = verdict.model.platform;
    std::string summary = platform.cpu == Cpu::c40 ? "C40" : "generic processor";
    if (platform.clock_hz) {
        summary += " at " + clock_text(*platform.clock_hz);
    }
    summary += fmt::format(", {} scheduler", to_string(platform.scheduler));
    if (const Duration tick = verdict.system.modes.front().analysis.workload.tick; !tick.is_zero()) {
        summary += fmt::format(", {} tick{}", time_down(tick), platform.tick ? "" : " (chosen)");
    }
    return summary + fmt::format(", {} priorities", to_string(platform.priorities));
}

double peak_utilization(const Verdict& verdict) {
    double peak = 0;
    for (const ModeAnalysis& mode : verdict.system.modes) {
        peak = std::max(peak, mode.analysis.utilization);
    }
    return peak;
}

std::optional<TightestTask> tightest_task(const Verdict& verdict) {
    std::optional<TightestTask> tightest;
    for (const ModeAnalysis& mode : verdict.system.modes) {
        const Model& model = model_of(verdict.model, mode);
        for (std::size_t task = 0; task < model.tasks.size(); ++task) {
            const std::optional<Slack> slack = slack_of(model.tasks[task], mode.analysis.tasks[task]);
            if (slack && (!tightest || share_of(*slack) < share_of(tightest->slack))) {
                tightest = {model.tasks[task].name, *slack};
            }
        }
    }
    return tightest;
}

} // namespace surely
