#pragma once

#include "generator/check/verdict.hpp"
#include "generator/report/timing_report.hpp"

#include <string>
#include <vector>

namespace surely {

/// What linking and running a C40 model's firmware showed, as markup.
struct FirmwareSections {
    std::string costs{};
    std::string memory{};
    std::string run{};
    std::string run_fault{}; ///< how the run contradicted the analysis, as a sentence; or empty
    std::vector<std::string> omissions{};
};

/// A step that fails becomes an omission. All is empty for a generic processor, unless a run was asked for.
FirmwareSections firmware_sections(const Verdict& verdict, const ReportOptions& options);

} // namespace surely
