#include "generator/check/formats.hpp"
#include "generator/check/tables.hpp"

#include <algorithm>
#include <numeric>

namespace surely {
namespace {

void add_one_mode(Document& document, const Verdict& verdict) {
    const ModeAnalysis& mode = verdict.system.modes.front();
    document.table(task_table(verdict, mode));
    const std::vector<UtilizationTest>& tests = mode.analysis.tests;
    if (std::ranges::none_of(tests, &UtilizationTest::applies)) {
        document.paragraph(utilization_sentence(mode.analysis) + " No utilisation test applies to this set.");
        return;
    }
    document.paragraph(utilization_sentence(mode.analysis) + " The responses decide, not these quick tests:");
    document.table(utilization_test_table(mode.analysis));
}

void add_modes(Document& document, const Verdict& verdict) {
    std::vector<std::size_t> tasks(verdict.model.tasks.size());
    std::iota(tasks.begin(), tasks.end(), 0);
    for (Table& table : mode_tables(verdict, tasks)) {
        document.table(std::move(table));
    }
    document.paragraph("A maybe task shows its typical response. Use --mode for one mode in full.", Tone::faint);
    document.table(mode_change_table(verdict));
}

bool has_inexact_response(const ModeAnalysis& mode) {
    return std::ranges::any_of(mode.analysis.tasks, [](const TaskResult& result) {
        const Response* granted = granted_response(result);
        return !(granted != nullptr ? *granted : result.as_written.response).exact;
    });
}

} // namespace

Document check_document(const Verdict& verdict) {
    const std::vector<ModeAnalysis>& modes = verdict.system.modes;
    Document document;
    document.heading(title_of(verdict) + ": " + platform_summary(verdict));
    if (modes.size() == 1) {
        add_one_mode(document, verdict);
    } else {
        add_modes(document, verdict);
    }
    if (std::ranges::any_of(modes, has_inexact_response)) {
        document.paragraph("A response with <= is a safe bound: the exact one would take too long to find.",
                           Tone::caution);
    }
    if (verdict.model.platform.scheduler == Scheduler::et) {
        for (const ModeAnalysis& mode : modes) {
            document.paragraph(stretch_sentence(verdict, mode));
            document.table(stretch_table(mode));
        }
    }
    for (const Finding& finding : verdict.findings) {
        document.item(finding.message);
    }
    document.paragraph(verdict_sentence(verdict), verdict.ok() ? Tone::good : Tone::bad);
    if (verdict.fix) {
        document.paragraph("Best fix: " + fix_sentence(verdict));
    }
    return document;
}

} // namespace surely
