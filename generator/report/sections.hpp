#pragma once

#include "analyzer/margins/margins.hpp"
#include "generator/check/verdict.hpp"

#include <cstddef>
#include <string>
#include <vector>

namespace surely {

/// One mode, as the report shows it.
struct ReportedMode {
    const Verdict& verdict;
    const ModeAnalysis& mode;
    const Model& model;               ///< in this mode
    std::vector<std::size_t> shown{}; ///< the tasks that get a row, in file order; of a huge set, the most urgent news
    Margins margins{};
};

/// The most rows that any table of the report has.
inline constexpr std::size_t most_report_rows = 200;

/// The verdict gives this many reasons; with more, the section on tasks has them all.
inline constexpr std::size_t most_reasons_in_verdict = 2;

// Each returns the markup of a section's body, or nothing if the model gives no occasion for it.

std::string tasks_section(const ReportedMode& reported);
std::string responses_section(const ReportedMode& reported);
std::string probabilities_section(const ReportedMode& reported);
std::string timeline_section(const ReportedMode& reported);
std::string margins_section(const ReportedMode& reported);
std::string resources_section(const ReportedMode& reported);
std::string overheads_section(const ReportedMode& reported);
std::string elastic_section(const ReportedMode& reported);

/// These two are about all modes at once. `first` is the first of them.
std::string modes_section(const ReportedMode& first);
std::string assumptions_section(const Verdict& verdict);

/// The verdict as a sentence. `run_fault` says how a run contradicted the analysis, or is empty.
std::string headline(const Verdict& verdict, const std::string& run_fault);

/// The verdict with its reasons, and the main figures.
std::string summary_markup(const std::vector<ReportedMode>& modes, const std::string& run_fault);

} // namespace surely
