#include "analyzer/simulation/timeline.hpp"
#include "generator/report/html.hpp"
#include "generator/report/sections.hpp"
#include "generator/report/svg.hpp"
#include "generator/text/figures.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <numeric>

namespace surely {
namespace {

constexpr std::size_t most_lanes = 60;

/// What is drawn for one task, or for all overheads together.
using Lane = std::vector<Event>;

/// 1, 2 or 5 times a power of ten, so that `span` holds at most ten.
Duration axis_step(Duration span) {
    for (Duration decade = 1_ns;; decade *= 10) {
        for (const std::int64_t multiple : {1, 2, 5}) {
            if (floor_div(span, decade * multiple) < 10) {
                return decade * multiple;
            }
        }
    }
}

/// Joins stretches that no eye could tell apart, which bounds the size of the page.
void draw_stretches(Strip& strip, const Lane& lane, Event::Kind kind, std::string_view fill, Duration span) {
    const Duration invisible_gap = scale(span, 1, 1500, Rounding::down);
    std::vector<std::pair<Duration, Duration>> joined;
    for (const Event& event : lane) {
        if (event.kind != kind || event.end <= Duration()) {
            continue;
        }
        if (!joined.empty() && event.start - joined.back().second <= invisible_gap) {
            joined.back().second = std::max(joined.back().second, event.end);
        } else {
            joined.emplace_back(std::max(event.start, Duration()), event.end);
        }
    }
    for (const auto& [start, end] : joined) {
        if (kind == Event::Kind::hold || kind == Event::Kind::masked) {
            strip.thin_box(ratio(start, span), ratio(end, span), fill);
        } else {
            strip.box(ratio(start, span), ratio(end, span), fill,
                      kind == Event::Kind::run ? to_string(start) + " to " + to_string(end) : "");
        }
    }
}

void draw_instants(Strip& strip, const Lane& lane, Event::Kind kind, Mark mark, Duration span) {
    constexpr std::size_t most_marks = 40;
    std::vector<double> places;
    for (const Event& event : lane) {
        if (event.kind == kind && event.start >= Duration() && event.start <= span) {
            places.push_back(ratio(event.start, span));
        }
    }
    // A crowd of releases says nothing, but no miss may go unmarked.
    if (places.size() > most_marks && mark != Mark::miss) {
        return;
    }
    double last = -1;
    for (const double place : places) {
        if (place - last > 0.004) {
            strip.mark(place, mark);
            last = place;
        }
    }
}

std::string lane_drawing(const Lane& lane, std::string_view fill, Duration span, const std::string& name) {
    Strip strip;
    const Duration step = axis_step(span);
    for (std::int64_t index = 0; index <= floor_div(span, step); ++index) {
        strip.line(ratio(step * index, span), "grid");
    }
    draw_stretches(strip, lane, Event::Kind::completion, "waiting", span);
    draw_stretches(strip, lane, Event::Kind::run, fill, span);
    draw_stretches(strip, lane, Event::Kind::hold, "blocking", span);
    draw_stretches(strip, lane, Event::Kind::masked, "blocking", span);
    draw_instants(strip, lane, Event::Kind::release, Mark::release, span);
    draw_instants(strip, lane, Event::Kind::deadline, Mark::deadline, span);
    draw_instants(strip, lane, Event::Kind::miss, Mark::miss, span);
    return strip.svg("When " + name + " runs");
}

std::string time_axis(Duration span) {
    Strip strip;
    const Duration step = axis_step(span);
    for (std::int64_t index = 0; index <= floor_div(span, step); ++index) {
        strip.label(ratio(step * index, span), time_down(step * index));
    }
    return strip.svg("Time");
}

std::size_t rank_in(Scenario scenario, const TaskResult& result) {
    return (scenario == Scenario::as_written ? result.as_written.rank : result.rank).value_or(SIZE_MAX);
}

std::string timeline_chart(const ReportedMode& reported, TimelineOptions options) {
    options.max_events = 60'000;
    options.stop = reported.verdict.options.stop;
    Timeline timeline = worst_case_timeline(reported.model, reported.mode.analysis, options);
    timeline.events.insert(timeline.events.end(), timeline.unfinished.begin(), timeline.unfinished.end());
    if (timeline.end <= Duration()) {
        return html::omission("This timeline has too many events to be drawn.");
    }
    Lane overheads;
    std::map<std::pair<std::size_t, std::size_t>, Lane> lanes;
    for (const Event& event : timeline.events) {
        if (const std::size_t task = event.actor.index; event.actor.kind == Actor::Kind::task) {
            lanes[{rank_in(options.scenario, reported.mode.analysis.tasks[task]), task}].push_back(event);
        } else if (event.kind == Event::Kind::run) {
            overheads.push_back(event);
        }
    }
    Table table{.columns = {{"Task"}}};
    Drawings drawings{time_axis(timeline.end)};
    if (!overheads.empty()) {
        table.rows.push_back({{"overheads", Tone::faint}});
        drawings.rows.push_back(lane_drawing(overheads, "overhead", timeline.end, "an overhead"));
    }
    std::size_t place = 0;
    for (const auto& [key, lane] : lanes) {
        const bool is_subject = options.task == key.second && !options.horizon;
        if (++place <= most_lanes || is_subject) {
            const std::string& name = reported.model.tasks[key.second].name;
            table.rows.push_back({{name, is_subject ? Tone::strong : Tone::plain}});
            drawings.rows.push_back(lane_drawing(lane, "own", timeline.end, name));
        }
    }
    return html::table(table, drawings, "wide") +
           (lanes.size() > most_lanes + 1 ? html::note("Less urgent tasks are left out.") : "") +
           (timeline.truncated ? html::note("The drawing ends early: there are too many events to show.") : "");
}

/// From the release of all tasks together until each has ended a job, or has missed its deadline.
std::string overview_chart(const ReportedMode& reported) {
    const std::vector<TaskResult>& results = reported.mode.analysis.tasks;
    std::vector<std::size_t> ranked(results.size());
    std::iota(ranked.begin(), ranked.end(), 0);
    std::erase_if(ranked, [&](std::size_t task) { return !results[task].rank; });
    if (ranked.empty()) {
        return {};
    }
    std::ranges::stable_sort(ranked, {}, [&](std::size_t task) { return *results[task].rank; });
    TimelineOptions options;
    std::string subject = "All sure and maybe tasks";
    if (ranked.size() > most_lanes) {
        ranked.resize(most_lanes);
        options.task = ranked.back();
        subject = fmt::format("The {} most urgent tasks", most_lanes);
    }
    Duration span;
    Duration shortest_period = Duration::max();
    for (const std::size_t task : ranked) {
        shortest_period = std::min(shortest_period, reported.model.tasks[task].period);
        const Duration deadline = deadline_of(reported.model.tasks[task]);
        span = std::max(span, std::min(results[task].response.time.value_or(deadline), deadline));
    }
    // With more jobs than this, a task's lane would be one solid bar.
    constexpr std::int64_t most_jobs = 60;
    const bool cut = floor_div(span, shortest_period) > most_jobs;
    if (cut) {
        span = shortest_period * most_jobs;
    }
    const Duration step = axis_step(span);
    options.horizon = span + std::min(step - span % step, Duration::max() - span);
    return html::paragraph(subject + " are released together, and every job takes its whole wcet.") +
           timeline_chart(reported, options) +
           (cut ? html::note("The drawing ends early, so that the most frequent jobs can be told apart.") : "");
}

/// The first task that is refused for being late, or else the one with least slack if the overview does not
/// show its worst case.
std::string critical_chart(const ReportedMode& reported) {
    const Analysis& analysis = reported.mode.analysis;
    std::optional<std::size_t> late;
    std::optional<std::pair<double, std::size_t>> tightest;
    for (std::size_t task = 0; task < analysis.tasks.size(); ++task) {
        const TaskResult& result = analysis.tasks[task];
        if (result.granted > result.requested && !result.as_written.meets &&
            (!late || result.as_written.rank < analysis.tasks[*late].as_written.rank)) {
            late = task;
        }
        const std::optional<Slack> slack = slack_of(reported.model.tasks[task], result);
        if (slack && result.granted == Guarantee::sure && (!tightest || share_of(*slack) < tightest->first)) {
            tightest = {share_of(*slack), task};
        }
    }
    if (late) {
        return html::paragraph(fmt::format("Why {} is not sure: its worst case, with every task at its own priority.",
                                           reported.model.tasks[*late].name)) +
               timeline_chart(reported, {.task = late, .scenario = Scenario::as_written});
    }
    if (!tightest || analysis.tasks[tightest->second].blocking <= analysis.workload.kernel_blocking) {
        return {};
    }
    return html::paragraph(fmt::format("The worst case of {}, the sure task with the least slack, with its blocking.",
                                       reported.model.tasks[tightest->second].name)) +
           timeline_chart(reported, {.task = tightest->second});
}

} // namespace

std::string timeline_section(const ReportedMode& reported) {
    const std::string charts = critical_chart(reported) + overview_chart(reported);
    if (charts.empty()) {
        return {};
    }
    return legend({{"Running", "own"},
                   {"Waiting", "waiting"},
                   {"Holding a lock, or not preemptable", "blocking"},
                   {.text = "Release", .mark = Mark::release},
                   {.text = "Deadline", .mark = Mark::deadline},
                   {.text = "Miss", .mark = Mark::miss}}) +
           charts;
}

} // namespace surely
