#include "models/importing/mast_transactions.hpp"

#include "models/spelling.hpp"
#include "models/text_error.hpp"

#include <fmt/core.h>

namespace surely::importing {
namespace {

void add_requirement(MastSystem& system, const Term& requirement, Stage& stage) {
    const std::string type = requirement.key("type");
    if (type == "composite") {
        for (const Term& part : requirement.list("requirements_list")) {
            add_requirement(system, part, stage);
        }
    } else if (type.ends_with("_deadline")) {
        // A local deadline counts from the activity's own start. Counting it from the event is the safe side.
        const Duration deadline = system.time(requirement, requirement.at("deadline").label, Rounding::down);
        stage.soft = type.starts_with("soft") && (stage.soft || !stage.deadline);
        stage.deadline = std::min(stage.deadline.value_or(deadline), deadline);
    } else {
        system.draft.drop(requirement.location, "the timing requirement " + in_quotes(requirement.at("type").word),
                          "it is not checked");
    }
}

class TransactionReader {
public:
    TransactionReader(MastSystem& system, const Term& transaction)
        : system_(system), transaction_(transaction), name_(transaction.at("name").word) {
        for (const Term& handler : transaction.list("event_handlers")) {
            for (const char* attribute : {"input_event", "input_events_list"}) {
                for (const Term& input : handler.list(attribute)) {
                    if (!handlers_.emplace(lowered(input.word), &handler).second) {
                        throw TextError(input.location,
                                        fmt::format("the event {} has two handlers", in_quotes(input.word)));
                    }
                }
            }
        }
        for (const Term& event : transaction.list("internal_events")) {
            events_.emplace(event.key("name"), &event);
        }
    }

    void add_stages(std::vector<Stage>& all) {
        const std::span<const Term> events = transaction_.list("external_events");
        for (const Term& event : events) {
            std::vector<Stage> stages = follow(event);
            for (std::size_t index = 0; index < stages.size(); ++index) {
                const std::string base = events.size() == 1 ? name_ : name_ + "." + event.at("name").word;
                stages[index].name = index + 1 == stages.size() ? base : fmt::format("{}.{}", base, index + 1);
                stages[index].first = index == 0;
                all.push_back(std::move(stages[index]));
            }
        }
        if (!handlers_.empty() && !cut_short_) {
            throw TextError(handlers_.begin()->second->location, "no external event leads to this handler");
        }
    }

private:
    std::vector<Stage> follow(const Term& event) {
        std::vector<Stage> stages;
        const Term* last_server = nullptr;
        for (auto next = handlers_.extract(event.key("name")); next;
             next = handlers_.extract(next.mapped()->key("output_event"))) {
            const Term& handler = *next.mapped();
            const bool timed = handler.key("type") == "system_timed_activity";
            if (!timed && handler.key("type") != "activity") {
                system_.draft.drop(
                    handler.location,
                    fmt::format("the {} in the transaction {}", in_quotes(handler.at("type").word), in_quotes(name_)),
                    "what follows it is left out");
                cut_short_ = true;
                break;
            }
            const Term& server = system_.named("scheduling_server", handler.at("activity_server"));
            if (const Term& host = system_.host_of(server); &host != &system_.processor()) {
                system_.draft.drop(
                    host.location, fmt::format("several processors or networks ({})", in_quotes(host.at("name").word)),
                    fmt::format("only what runs on {} is kept", in_quotes(system_.processor().at("name").word)));
                last_server = nullptr;
                continue;
            }
            if (&server != last_server || timed) {
                begin_stage(stages,
                            {.transaction = &transaction_,
                             .event = &event,
                             .parameters = &server.at("server_sched_parameters"),
                             .timed = timed},
                            handler);
            }
            last_server = &server;
            stages.back().operations.push_back(&system_.named("operation", handler.at("activity_operation")));
            if (const auto output = events_.find(handler.key("output_event")); output != events_.end()) {
                for (const Term& requirement : output->second->list("timing_requirements")) {
                    add_requirement(system_, requirement, stages.back());
                }
            }
        }
        return stages;
    }

    /// What an interrupt starts at a lower priority cannot run before the interrupt ends anyway, so the two may be
    /// released together. Other precedence changes the timing.
    void begin_stage(std::vector<Stage>& stages, Stage stage, const Term& handler) {
        if (!stages.empty()) {
            if (!stages.back().is_interrupt() || stage.timed || stage.priority() >= stages.back().priority()) {
                system_.draft.drop(handler.location,
                                   fmt::format("precedence between the activities of {}", in_quotes(name_)),
                                   "they become independent tasks");
            }
            stage.timed = stage.timed || stages.back().timed;
        }
        stages.push_back(std::move(stage));
    }

    MastSystem& system_;
    const Term& transaction_;
    const std::string& name_;
    std::map<std::string, const Term*> handlers_; ///< by input event, until they are reached
    std::map<std::string, const Term*> events_;
    bool cut_short_ = false;
};

} // namespace

std::optional<std::int64_t> Stage::priority() const {
    for (const char* attribute : {"the_priority", "normal_priority"}) {
        if (const Term* number = parameters->find(attribute)) {
            try {
                return parse_integer(number->word);
            } catch (const BadValue& bad) {
                throw TextError(number->location, bad.problem);
            }
        }
    }
    return std::nullopt;
}

std::vector<Stage> stages_of(MastSystem& system) {
    std::vector<Stage> stages;
    for (const Term& declaration : system.declarations()) {
        if (declaration.label == "transaction") {
            TransactionReader(system, declaration).add_stages(stages);
        }
    }
    return stages;
}

} // namespace surely::importing
