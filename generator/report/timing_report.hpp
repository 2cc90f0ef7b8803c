#pragma once

#include "models/model.hpp"

#include <filesystem>
#include <optional>
#include <stop_token>
#include <string>
#include <string_view>
#include <vector>

namespace surely {

// Each of these takes a whole model that its target accepts, analyses every mode with the target's costs,
// and gives the same bytes for the same input.

/// What `surely check` prints, without colour.
std::string timing_report_text(const Model& model);

/// What `surely check --format json` prints.
std::string timing_report_json(const Model& model);

struct ReportOptions {
    std::filesystem::path file{};      ///< of the model: its name is shown, and `sources` start in its folder
    std::string_view bytes{};          ///< the file's content, for its SHA-256
    std::optional<std::size_t> mode{}; ///< report on this mode alone
    bool link = false;                 ///< link a C40 model's firmware, for its memory use
    std::optional<Duration> run{};     ///< also run it on the emulator for this long
    std::stop_token stop{};            ///< a stopped report returns soon, with omissions
};

struct HtmlReport {
    std::string html{};
    bool ok = false;                      ///< every task got what it asked for, and a run bore that out
    bool ran = false;                     ///< the page has a run
    std::string verdict{};                ///< the page's first sentence
    std::vector<std::string> omissions{}; ///< what could not be done and why; the page says so too
};

/// One self-contained page.
HtmlReport timing_report_html(const Model& model, const ReportOptions& options);

} // namespace surely
