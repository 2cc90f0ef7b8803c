#include "generator/report/timing_report.hpp"

#include "generator/check/formats.hpp"
#include "generator/embedded.hpp"
#include "generator/report/firmware_sections.hpp"
#include "generator/report/html.hpp"
#include "generator/report/sections.hpp"
#include "generator/report/svg.hpp"
#include "generator/text/escape.hpp"
#include "generator/text/figures.hpp"
#include "models/version.hpp"

#include <fmt/core.h>
#include <sha2.h>

#include <algorithm>
#include <array>
#include <numeric>

namespace surely {
namespace {

constexpr std::size_t most_detailed_modes = 6;

struct Section {
    std::string_view id;
    std::string_view title;
    std::string body;
};

std::string sha256(std::string_view bytes) {
    std::array<char, SHA256_DIGEST_STRING_LENGTH> digits{};
    return SHA256Data(reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size(), digits.data());
}

std::vector<std::size_t> tasks_to_show(const Model& model, const Analysis& analysis) {
    // Taking a response apart costs a pass over all tasks.
    constexpr std::size_t huge_set = 5'000;
    const std::size_t most = model.tasks.size() > huge_set ? most_report_rows / 5 : most_report_rows;
    std::vector<std::size_t> tasks(model.tasks.size());
    std::iota(tasks.begin(), tasks.end(), 0);
    if (tasks.size() > most) {
        std::ranges::stable_sort(tasks, {}, [&](std::size_t task) {
            const TaskResult& result = analysis.tasks[task];
            const std::optional<Slack> slack = slack_of(model.tasks[task], result);
            return result.granted > result.requested ? -1.0 : (slack ? share_of(*slack) : 2.0);
        });
        tasks.resize(most);
        std::ranges::sort(tasks);
    }
    return tasks;
}

std::vector<ReportedMode> reported_modes(const Verdict& verdict) {
    std::vector<ReportedMode> modes;
    for (std::size_t index = 0; index < std::min(verdict.system.modes.size(), most_detailed_modes); ++index) {
        const ModeAnalysis& mode = verdict.system.modes[index];
        const Model& model = model_of(verdict.model, mode);
        modes.push_back({verdict, mode, model, tasks_to_show(model, mode.analysis), margins_in(verdict, index)});
    }
    return modes;
}

/// Modes in a row that have the same to show share one heading.
std::string for_each_mode(const std::vector<ReportedMode>& modes, std::string (*section)(const ReportedMode&)) {
    std::vector<std::pair<std::string, std::string>> groups;
    for (const ReportedMode& reported : modes) {
        std::string body = section(reported);
        if (!groups.empty() && groups.back().second == body) {
            groups.back().first += ", " + reported.mode.name;
        } else {
            groups.emplace_back(reported.mode.name, std::move(body));
        }
    }
    std::string markup;
    for (const auto& [names, body] : groups) {
        markup += modes.size() > 1 && !body.empty() ? html::element("h3", "Mode " + names) : "";
        markup += body;
    }
    return markup;
}

std::vector<Section> all_sections(const std::vector<ReportedMode>& modes, const FirmwareSections& firmware) {
    std::vector<Section> sections{
        {"tasks", "Tasks", for_each_mode(modes, tasks_section)},
        {"run", "Observed on the emulator", firmware.run},
        {"responses", "What each response is made of", for_each_mode(modes, responses_section)},
        {"timeline", "Worst-case timeline", for_each_mode(modes, timeline_section)},
        {"margins", "Margins", for_each_mode(modes, margins_section)},
        {"resources", "Resources and ceilings", for_each_mode(modes, resources_section)},
        {"overheads", "Overheads and utilisation", for_each_mode(modes, overheads_section)},
        {"modes", "Modes", modes_section(modes.front())},
        {"elastic", "Elastic clock", for_each_mode(modes, elastic_section)},
        {"probabilities", "Miss probabilities", for_each_mode(modes, probabilities_section)},
        {"kernel", "Kernel costs", firmware.costs},
        {"memory", "Memory", firmware.memory},
        {"assumptions", "Assumptions", assumptions_section(modes.front().verdict)},
    };
    std::erase_if(sections, [](const Section& section) { return section.body.empty(); });
    return sections;
}

std::string sections_markup(const std::vector<Section>& sections) {
    std::string contents;
    std::string bodies;
    for (const Section& section : sections) {
        contents += fmt::format("<a href=\"#{}\">{}</a>\n", section.id, section.title);
        bodies +=
            fmt::format("<section id=\"{}\">\n<h2>{}</h2>\n{}</section>\n", section.id, section.title, section.body);
    }
    return "<nav>\n" + contents + "</nav>\n" + bodies;
}

std::string page_around(const std::string& content, const Verdict& verdict, const ReportOptions& options) {
    const std::string file = options.file.filename().string();
    return fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}: timing report</title>
<style>
{style}</style>
</head>
<body>
{marks}<header>
<p class="kicker">Timing report</p>
<h1>{title}</h1>
<p class="note">{platform}</p>
<p class="note">Surely {version} · {file}SHA-256 <code>{hash}</code></p>
</header>
<main>
{content}</main>
</body>
</html>
)",
                       fmt::arg("title", escape_markup(title_of(verdict))),
                       fmt::arg("style", embedded_file("generator/report/assets/report.css")),
                       fmt::arg("marks", mark_definitions()),
                       fmt::arg("platform", escape_markup(platform_summary(verdict))), fmt::arg("version", version()),
                       fmt::arg("file", file.empty() || file == "-" ? "" : escape_markup(file) + " · "),
                       fmt::arg("hash", sha256(options.bytes)), fmt::arg("content", content));
}

} // namespace

std::string timing_report_text(const Model& model) {
    return check_document(judge(model)).text(false);
}

std::string timing_report_json(const Model& model) {
    return json_result([&](JsonWriter& json) { write_check_json(json, judge(model)); });
}

HtmlReport timing_report_html(const Model& model, const ReportOptions& options) {
    const Verdict verdict = judge(model, {.mode = options.mode, .stop = options.stop});
    const std::vector<ReportedMode> modes = reported_modes(verdict);
    const FirmwareSections firmware = firmware_sections(verdict, options);
    HtmlReport report{.ok = verdict.ok() && firmware.run_fault.empty(),
                      .ran = !firmware.run.empty(),
                      .verdict = headline(verdict, firmware.run_fault),
                      .omissions = firmware.omissions};
    if (modes.size() < verdict.system.modes.size()) {
        report.omissions.push_back(fmt::format("The verdict covers all {}, but only the first {} are shown in detail. "
                                               "Use --mode for another.",
                                               counted(verdict.system.modes.size(), "mode"), modes.size()));
    }
    std::string content = summary_markup(modes, firmware.run_fault);
    const std::vector<Section> sections = all_sections(modes, firmware);
    if (options.stop.stop_requested()) {
        report.omissions.emplace_back("This report was stopped before it was complete.");
    }
    for (const std::string& omission : report.omissions) {
        content += html::omission(omission);
    }
    report.html = page_around(content + sections_markup(sections), verdict, options);
    return report;
}

} // namespace surely
