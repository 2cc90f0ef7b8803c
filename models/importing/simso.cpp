// SimSo's configuration files. Times are in milliseconds and overheads in cycles (simso/configuration/parser.py).
#include "models/importing/draft.hpp"
#include "models/locator.hpp"
#include "models/spelling.hpp"
#include "models/text_error.hpp"

#include <fmt/core.h>
#include <pugixml.hpp>

#include <algorithm>

namespace surely::importing {
namespace {

using Element = pugi::xml_node;

class SimsoReader {
public:
    SimsoReader(std::string_view text, Element simulation, Draft& draft)
        : text_(text), simulation_(simulation), draft_(draft) {}

    void read() {
        const std::string model =
            simulation_.attribute("etm").as_string(simulation_.attribute("use_wcet").as_bool(true) ? "wcet" : "cache");
        if (model != "wcet" && model != "acet") {
            draft_.drop(location_of(simulation_), "the execution-time model " + in_quotes(model),
                        "each job takes its WCET");
        }
        read_scheduler(simulation_.child("sched"));
        read_processor();
        Locator locator(text_);
        for (const Element task : simulation_.child("tasks").children("task")) {
            const Location location = locator.at(static_cast<std::size_t>(task.offset_debug() - 1));
            try {
                read_task(task, location);
            } catch (const BadValue& bad) {
                draft_.report({Severity::error, location, bad.problem, bad.remedy});
            }
        }
        if (order_is_by_other_periods_) {
            write_priorities();
        }
    }

private:
    [[nodiscard]] Location location_of(Element element) const {
        return element.empty() ? Location{} : Locator(text_).at(static_cast<std::size_t>(element.offset_debug() - 1));
    }

    static Duration milliseconds(Element element, const char* name, Rounding rounding) {
        return parse_time(element.attribute(name).as_string("0"), rounding, {.unit = TimeUnit::ms});
    }

    [[nodiscard]] Duration cycles(Element element, const char* name) const {
        const std::string kilohertz = simulation_.attribute("cycles_per_ms").as_string("1000000");
        return parse_time(element.attribute(name).as_string("0"), Rounding::up,
                          {TimeUnit::cycles, parse_frequency(kilohertz + "kHz")});
    }

    void read_scheduler(Element sched) {
        const bool is_own_file =
            !sched.attribute("className").empty() && std::string_view(sched.attribute("class").as_string()).empty();
        std::string name = sched.attribute(is_own_file ? "className" : "class").as_string();
        name.resize(name.size() - (name.ends_with(".py") ? 3 : 0));
        name.erase(0, name.find_last_of("./\\") + 1);
        const std::string policy = folded(name);
        by_priority_ = policy == "fp" || policy == "fpmono";
        by_period_ = policy == "rm" || policy == "rmmono" || policy == "prm";
        const bool by_deadline = policy == "dm" || policy == "dmmono";
        if (!by_priority_ && !by_period_) {
            yaml::add_member(draft_.platform, "priorities", yaml::scalar("deadline-monotonic"));
        }
        if (!by_priority_ && !by_period_ && !by_deadline) {
            draft_.drop(location_of(sched), "the scheduling policy " + in_quotes(name),
                        "the tasks get deadline-monotonic priorities");
        } else if (is_own_file) {
            draft_.note(
                location_of(sched),
                fmt::format("the scheduler {} is known only by its name; its file was not read", in_quotes(name)));
        }
    }

    /// A release interrupts whatever runs, so it is a reservation. A job's end is charged to the job.
    void read_processor() {
        const Element processor = simulation_.child("processors").child("processor");
        if (const Element second = processor.next_sibling("processor")) {
            const auto all = simulation_.child("processors").children("processor");
            draft_.drop(location_of(second),
                        fmt::format("several processors ({})", std::distance(all.begin(), all.end())),
                        "all tasks run on the first");
        }
        speed_ = processor.attribute("speed").as_string("1");
        const Element sched = simulation_.child("sched");
        const Duration any_event =
            cycles(processor, "cs_overhead") + cycles(sched, "overhead") + cycles(processor, "cl_overhead");
        release_cost_ = any_event + cycles(sched, "overhead_activate");
        if (const Duration end_cost = any_event + cycles(sched, "overhead_terminate"); !end_cost.is_zero()) {
            yaml::add_member(draft_.platform, "context_switch",
                             draft_.time(scale(end_cost, 1, 2, Rounding::up), location_of(processor)));
        }
    }

    /// The least time between the listed dates, if there are two.
    static std::optional<Duration> least_gap(std::string_view list) {
        std::vector<Duration> dates;
        while (!trimmed(list).empty()) {
            const std::string_view date = list.substr(0, list.find(','));
            dates.push_back(parse_time(date, Rounding::down, {.unit = TimeUnit::ms}));
            list.remove_prefix(std::min(date.size() + 1, list.size()));
        }
        std::ranges::sort(dates);
        std::optional<Duration> least;
        for (std::size_t index = 1; index < dates.size(); ++index) {
            least = std::min(least.value_or(Duration::max()), dates[index] - dates[index - 1]);
        }
        return least;
    }

    Duration sporadic_period(Element task, Duration nominal, Location location) {
        const std::optional<Duration> gap = least_gap(task.attribute("list_activation_dates").as_string());
        const bool by_dates = gap && (*gap < nominal || nominal.is_zero());
        order_is_by_other_periods_ = order_is_by_other_periods_ || (by_dates && by_period_);
        draft_.note(location,
                    fmt::format("the sporadic task {} may come every {}, {}, and not only at the listed dates",
                                in_quotes(task.attribute("name").as_string()), to_string(by_dates ? *gap : nominal),
                                by_dates ? "the least gap between its dates" : "its period"));
        return by_dates ? *gap : nominal;
    }

    void read_task(Element source, Location location) {
        const std::string name = source.attribute("name").as_string();
        if (!is_utf8(name)) {
            throw BadValue("a character reference in this name gives no valid character");
        }
        const std::string type =
            folded(source.attribute("task_type")
                       .as_string(source.attribute("periodic").as_bool(true) ? "periodic" : "aperiodic"));
        if (!source.attribute("followed_by").empty()) {
            draft_.drop(location, fmt::format("precedence ({} is followed by another task)", in_quotes(name)),
                        "the tasks are taken as independent");
        }
        const Duration nominal = milliseconds(source, "period", Rounding::down);
        if (type != "periodic" && type != "sporadic") {
            draft_.drop(location, fmt::format("the aperiodic task {}, which only another task starts", in_quotes(name)),
                        "it is left out");
            return;
        }
        const Duration period = type == "periodic" ? nominal : sporadic_period(source, nominal, location);
        const Duration wcet = at_speed(milliseconds(source, "WCET", Rounding::up), speed_);
        Node task = yaml::collection(Node::Kind::map, location);
        const auto add_time = [&](const char* key, Duration time, bool wanted) {
            if (wanted) {
                yaml::add_member(task, key, draft_.time(time, location));
            }
        };
        yaml::add_member(task, "name", yaml::text_scalar(name, location));
        add_time("period", period, true);
        add_time("wcet", wcet, true);
        const Duration average = at_speed(milliseconds(source, "ACET", Rounding::up), speed_);
        add_time("typical", average, !average.is_zero() && average < wcet);
        const Duration deadline = milliseconds(source, "deadline", Rounding::down);
        add_time("deadline", deadline, deadline != period && !source.attribute("deadline").empty());
        const Duration start = milliseconds(source, "activationDate", Rounding::down);
        add_time("start", start, !start.is_zero() && type == "periodic");
        if (type == "sporadic") {
            yaml::add_member(task, "kind", yaml::scalar("sporadic", location));
        }
        if (by_priority_) {
            yaml::add_member(task, "priority", yaml::scalar(source.attribute("priority").as_string("0"), location));
        }
        if (source.attribute("abort_on_miss").as_bool(true)) {
            yaml::add_member(task, "on_miss", yaml::scalar("abort", location));
        }
        draft_.add_overhead("release of " + name, period, release_cost_, {}, location);
        draft_.add_task(std::move(task));
        nominal_periods_.push_back(nominal);
    }

    /// SimSo ranks a sporadic task by its `period`, however close its dates are.
    void write_priorities() {
        std::vector<Duration> falling = nominal_periods_;
        std::ranges::sort(falling, std::greater{});
        for (std::size_t index = 0; index < falling.size(); ++index) {
            const auto priority =
                std::ranges::lower_bound(falling, nominal_periods_[index], std::greater{}) - falling.begin() + 1;
            yaml::add_member(draft_.tasks.items[index], "priority", yaml::scalar(std::to_string(priority)));
        }
    }

    std::string_view text_;
    Element simulation_;
    Draft& draft_;
    bool by_priority_ = false;
    bool by_period_ = false;
    bool order_is_by_other_periods_ = false;
    std::string speed_;
    Duration release_cost_;
    std::vector<Duration> nominal_periods_;
};

} // namespace

void import_simso(std::string_view text, Draft& draft) {
    pugi::xml_document document;
    const pugi::xml_parse_result parsed =
        document.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
    if (!parsed) {
        throw TextError(Locator(text).at(static_cast<std::size_t>(parsed.offset)),
                        "this is not valid XML: " + lowered(parsed.description()));
    }
    const Element simulation = document.child("simulation");
    if (simulation.empty()) {
        throw TextError({1, 1},
                        fmt::format("this XML file holds {}, not a SimSo simulation",
                                    in_quotes(document.document_element().name())),
                        "Surely reads YAML, CSV, SimSo's XML and MAST's text format");
    }
    if (draft.options.unit.value_or(TimeUnit::ms) != TimeUnit::ms) {
        draft.note({}, "SimSo's times are always milliseconds, whatever --unit says");
    }
    SimsoReader(text, simulation, draft).read();
}

} // namespace surely::importing
