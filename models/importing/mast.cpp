// MAST's text models. The timers' overheads and jitter follow MAST's own results for its caseva examples.
#include "models/importing/mast_transactions.hpp"
#include "models/spelling.hpp"
#include "models/text_error.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace surely::importing {
namespace {

/// An event that comes once is taken to come this seldom.
constexpr Duration once = 1'000'000_s;

struct MastTask {
    Stage stage;
    Task task{};
};

class MastImporter {
public:
    MastImporter(std::string_view text, Draft& draft) : system_(text, draft), draft_(draft) {}

    void run() {
        const Term& processor = system_.processor();
        if (!draft_.options.unit) {
            draft_.report(
                {Severity::error, processor.location, "MAST's times have no unit", "give --unit ns, us, ms or s"});
        }
        std::vector<Stage> stages = stages_of(system_);
        read_switches(stages);
        read_timer();
        for (Stage& stage : stages) {
            add_task(std::move(stage));
        }
        settle_priorities();
        settle_locking();
        for (const MastTask& each : tasks_) {
            draft_.add_task(task_node(each.task));
        }
    }

private:
    /// Interrupts have a switch of their own. Where it differs, each task's switches go into its wcet.
    void read_switches(const std::vector<Stage>& stages) {
        const Term* owner = &system_.processor();
        for (const Term& scheduler : system_.declarations()) {
            if (scheduler.label == "scheduler" && scheduler.key("host") == system_.processor().key("name")) {
                owner = &scheduler.at("policy");
                if (owner->key("type") != "fixed_priority") {
                    drop_policy(*owner);
                }
            }
        }
        task_switch_ = system_.work(*owner, "worst_context_switch");
        interrupt_switch_ = system_.work(system_.processor(), "worst_isr_switch");
        if (task_switch_ != interrupt_switch_ && std::ranges::any_of(stages, &Stage::is_interrupt)) {
            draft_.note(owner->location,
                        "each wcet includes two switches, since those of interrupts and of tasks differ");
            return;
        }
        if (!task_switch_.is_zero()) {
            yaml::add_member(draft_.platform, "context_switch", draft_.time(task_switch_, owner->location));
        }
        shared_switch_ = task_switch_;
        task_switch_ = interrupt_switch_ = {};
    }

    void drop_policy(const Term& policy) {
        draft_.drop(policy.location, "the scheduling policy " + in_quotes(policy.at("type").word),
                    "its tasks get plain fixed priorities");
    }

    void read_timer() {
        const Term* timer = system_.processor().find("system_timer");
        if (timer == nullptr) {
            return;
        }
        const Duration overhead = system_.work(*timer, "worst_overhead");
        if (timer->key("type") == "ticker") {
            tick_ = system_.time(*timer, timer->at("period").label, Rounding::down);
            draft_.add_overhead("ticker", tick_, overhead, {}, timer->location);
        } else if (timer->key("type") == "alarm_clock") {
            alarm_cost_ = overhead;
        } else {
            draft_.drop(timer->location, "the timer " + in_quotes(timer->at("type").word), "it costs nothing");
        }
    }

    /// Returns how many jobs come at once. An unbounded event leaves the period at zero.
    std::int64_t read_arrivals(const Term& event, Task& task) {
        const std::string type = event.key("type");
        const auto period = [&](const char* attribute) {
            const Duration time = system_.time(event, event.at(attribute).label, Rounding::down);
            if (time.is_zero()) {
                throw TextError(event.at(attribute).location, fmt::format("{} must be at least 1ns", attribute));
            }
            return time;
        };
        task.kind = type == "periodic" || type == "unbounded" ? TaskKind::periodic : TaskKind::sporadic;
        if (type == "periodic") {
            task.period = period("period");
            task.jitter = system_.time(event, "max_jitter", Rounding::up);
            task.start = system_.time(event, "phase", Rounding::down);
        } else if (type == "sporadic") {
            task.period = period("min_interarrival");
        } else if (type == "bursty") {
            task.period = period("bound_interval");
            draft_.note(event.location, fmt::format("a whole burst of {} is one job", in_quotes(task.name)));
            return event.find("max_arrivals") == nullptr
                       ? 1
                       : std::max<std::int64_t>(parse_integer(event.at("max_arrivals").word), 1);
        } else if (type == "singular") {
            task.period = once;
            draft_.note(event.location,
                        fmt::format("{} comes only once, so it has a very long period", in_quotes(task.name)));
        } else if (type != "unbounded") {
            throw TextError(event.location, fmt::format("{} is not a type of external event", in_quotes(type)));
        }
        return 1;
    }

    void check_policy(const Stage& stage, Task& task) {
        const std::string policy = stage.policy();
        const Term& parameters = *stage.parameters;
        // A sporadic server that has enough capacity for every arrival never holds a job back.
        const bool is_ample_server = policy == "sporadic_server_policy" && task.jitter.is_zero() &&
                                     system_.time(parameters, "initial_capacity", Rounding::down) >= task.wcet &&
                                     system_.time(parameters, "replenishment_period", Rounding::up) <= task.period &&
                                     !task.period.is_zero();
        if (policy == "non_preemptible_fp_policy") {
            task.nonpreemptive = task.wcet;
            draft_.note(parameters.location, "non-preemptible tasks block others in full, but their own response is "
                                             "bounded as if they could be preempted");
        } else if (policy != "fixed_priority_policy" && !stage.is_interrupt() && !is_ample_server) {
            drop_policy(parameters);
        }
    }

    void add_task(Stage stage) {
        Workings workings = workings_of(system_, stage.operations);
        Task task{.name = stage.name,
                  .uses = std::move(workings.uses),
                  .priority = stage.priority(),
                  .location = stage.transaction->location};
        const std::int64_t burst = read_arrivals(*stage.event, task);
        const Duration own_switch = stage.is_interrupt() ? interrupt_switch_ : task_switch_;
        task.wcet = (workings.wcet + own_switch * 2) * burst + shared_switch_ * 2 * (burst - 1);
        check_policy(stage, task);
        if (stage.timed && stage.first && !task.period.is_zero()) {
            draft_.add_overhead("alarm of " + task.name, task.period, alarm_cost_ * burst, task.jitter, task.location);
        }
        task.jitter += stage.timed ? tick_ : Duration{};
        task.deadline = stage.deadline == task.period ? std::nullopt : stage.deadline;
        task.guarantee = task.period.is_zero() ? Guarantee::best_effort
                         : stage.soft          ? Guarantee::maybe
                                               : Guarantee::sure;
        if (!stage.deadline && !task.period.is_zero() && !stage.is_interrupt()) {
            draft_.note(task.location,
                        fmt::format("{} has no deadline, so it gets its period as one", in_quotes(task.name)));
        }
        if (task.wcet.is_zero()) {
            task.wcet = 1_ns;
            draft_.note(task.location,
                        fmt::format("{} takes no time, so it gets the least wcet, 1 ns", in_quotes(task.name)));
        }
        tasks_.push_back({std::move(stage), std::move(task)});
    }

    void settle_priorities() {
        std::int64_t lowest = std::numeric_limits<std::int64_t>::max();
        bool all_given = true;
        for (const auto& [stage, task] : tasks_) {
            if (!is_normal_process(task)) {
                all_given = all_given && task.priority;
                lowest = std::min(lowest, task.priority.value_or(lowest));
            }
        }
        for (auto& [stage, task] : tasks_) {
            if (is_normal_process(task) &&
                ((task.priority && *task.priority >= lowest) || (stage.deadline && !stage.soft))) {
                draft_.drop(
                    stage.event->location,
                    fmt::format("the unbounded arrivals of {}, which has a hard deadline or is not the least urgent",
                                in_quotes(task.name)),
                    "it runs as best-effort, beneath all other tasks");
            }
            if (is_normal_process(task)) {
                task = {.name = task.name,
                        .nonpreemptive = task.nonpreemptive,
                        .uses = task.uses,
                        .guarantee = Guarantee::best_effort,
                        .location = task.location};
            }
            task.priority = all_given ? task.priority : std::nullopt;
        }
        if (!all_given) {
            yaml::add_member(draft_.platform, "priorities", yaml::scalar("deadline-monotonic"));
            draft_.note({}, "not every server has a priority, so all tasks get deadline-monotonic ones");
        }
    }

    void settle_locking() {
        std::map<std::string, std::int64_t> top_users;
        std::map<std::int64_t, Task*> by_priority;
        for (auto& [stage, task] : tasks_) {
            for (const ResourceUse& use : task.uses) {
                std::int64_t& top =
                    top_users.try_emplace(use.resource, std::numeric_limits<std::int64_t>::min()).first->second;
                top = std::max(top, task.priority.value_or(top));
            }
            if (task.priority) {
                by_priority[*task.priority] = &task;
            }
        }
        const Term* inheriting = nullptr;
        const Term* with_ceiling = nullptr;
        for (const auto& [name, top] : top_users) {
            const Term& resource = system_.named("shared_resource", {.word = name});
            (resource.key("type") == "priority_inheritance_resource" ? inheriting : with_ceiling) = &resource;
            if (resource.find("ceiling") == nullptr || resource.key("preassigned") == "no") {
                continue;
            }
            // Surely derives a ceiling from the users, so the most urgent task beneath a fixed one becomes a user.
            const auto above = by_priority.upper_bound(parse_integer(resource.at("ceiling").word));
            if (above != by_priority.begin() && std::prev(above)->first > top) {
                Task& raised = *std::prev(above)->second;
                raised.uses.push_back({name, 1_ns});
                draft_.note(resource.location,
                            fmt::format("{} uses {} for 1 ns, which gives that its preassigned ceiling",
                                        in_quotes(raised.name), in_quotes(name)));
            }
        }
        if (inheriting != nullptr) {
            use_inheritance(with_ceiling);
        }
    }

    void use_inheritance(const Term* with_ceiling) {
        yaml::add_member(draft_.platform, "locking", yaml::scalar("inheritance"));
        if (with_ceiling != nullptr) {
            draft_.drop(with_ceiling->location, "ceiling and inheritance locks in one system",
                        "all locks inherit priorities");
        }
        for (const Term& model : system_.declarations()) {
            if (model.label == "model" && model.key("system_pip_behaviour") == "posix") {
                draft_.drop(model.location, "POSIX priority inheritance, which can block a task more often",
                            "inheritance is strict");
            }
        }
    }

    [[nodiscard]] Node task_node(const Task& task) const {
        const Location at = task.location;
        Node node = yaml::collection(Node::Kind::map, at);
        yaml::add_member(node, "name", yaml::text_scalar(task.name, at));
        for (const auto& [key, time] : {std::pair{"period", task.period},
                                        {"wcet", task.wcet},
                                        {"jitter", task.jitter},
                                        {"nonpreemptive", task.nonpreemptive},
                                        {"start", task.start}}) {
            if (!time.is_zero()) {
                yaml::add_member(node, key, draft_.time(time, at));
            }
        }
        if (task.deadline) {
            yaml::add_member(node, "deadline", draft_.time(*task.deadline, at));
        }
        if (task.priority) {
            yaml::add_member(node, "priority", yaml::scalar(std::to_string(*task.priority), at));
        }
        if (task.kind == TaskKind::sporadic) {
            yaml::add_member(node, "kind", yaml::scalar("sporadic", at));
        }
        if (task.guarantee != Guarantee::sure) {
            yaml::add_member(node, "guarantee", yaml::scalar(std::string(to_string(task.guarantee)), at));
        }
        Node uses = yaml::collection(Node::Kind::list, at);
        for (const ResourceUse& use : task.uses) {
            Node& entry = uses.items.emplace_back(yaml::collection(Node::Kind::map, at));
            yaml::add_member(entry, "resource", yaml::text_scalar(use.resource, at));
            yaml::add_member(entry, "hold", draft_.time(use.hold, at));
            if (!use.within.empty()) {
                yaml::add_member(entry, "within", yaml::text_scalar(use.within, at));
            }
            if (use.count > 1) {
                yaml::add_member(entry, "count", yaml::scalar(std::to_string(use.count), at));
            }
        }
        if (!uses.items.empty()) {
            yaml::add_member(node, "uses", std::move(uses));
        }
        return node;
    }

    MastSystem system_;
    Draft& draft_;
    Duration task_switch_; ///< these two go into each wcet
    Duration interrupt_switch_;
    Duration shared_switch_; ///< the platform's context_switch
    Duration tick_;
    Duration alarm_cost_;
    std::vector<MastTask> tasks_;
};

} // namespace

void import_mast(std::string_view text, Draft& draft) {
    MastImporter(text, draft).run();
}

} // namespace surely::importing
