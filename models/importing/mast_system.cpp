#include "models/importing/mast_system.hpp"

#include "models/limits.hpp"
#include "models/spelling.hpp"
#include "models/text_error.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace surely::importing {
namespace {

/// A slip in one of these would silently leave a cost at its default of zero.
void refuse_slips(const Term& term) {
    constexpr std::array<std::string_view, 9> weighty{
        "worst_context_switch", "worst_isr_switch",      "worst_overhead", "speed_factor", "max_jitter",
        "timing_requirements",  "shared_resources_list", "system_timer",   "the_priority"};
    constexpr std::array<std::string_view, 7> harmless{
        "best", "avg", "min", "max_pri", "max_out", "polling", "shared_resources_to"};
    const auto begins_label = [&](std::string_view word) { return term.label.starts_with(word); };
    if (term.label.size() > 7 && std::ranges::count(weighty, term.label) == 0 &&
        std::ranges::none_of(harmless, begins_label)) {
        for (const std::string_view& word : weighty) {
            if (term.label.front() == word.front() && term.label.size() + 2 >= word.size() &&
                term.label.size() <= word.size() + 2 && !nearest_word(term.label, std::span(&word, 1)).empty()) {
                throw TextError(term.location, "unknown attribute " + in_quotes(term.label),
                                fmt::format("did you mean '{}'?", word));
            }
        }
    }
    std::ranges::for_each(term.parts, refuse_slips);
}

/// Runs through operations in order, and times the locks that they take and give back.
class LockTimer {
public:
    explicit LockTimer(MastSystem& system) : system_(system) {}

    Duration run(const Term& operation, std::size_t depth) {
        system_.count_step(operation);
        if (depth > limits::nesting) {
            throw TextError(operation.location, "this operation contains itself, or is nested too deeply");
        }
        if (operation.find("overridden_sched_parameters") != nullptr ||
            operation.find("new_sched_parameters") != nullptr) {
            system_.draft.drop(
                operation.location,
                fmt::format("the change of priority in the operation {}", in_quotes(operation.at("name").word)),
                "it runs at its task's priority");
        }
        const std::size_t held_before = held_.size();
        const bool has_list = operation.find("shared_resources_list") != nullptr;
        const std::span<const Term> locks =
            operation.list(has_list ? "shared_resources_list" : "shared_resources_to_lock");
        for (const Term& lock : locks) {
            take(system_.named("shared_resource", lock));
        }
        Duration time;
        for (const Term& inner : operation.list("composite_operation_list")) {
            time += run(system_.named("operation", inner), depth + 1);
        }
        if (operation.key("type") != "composite") {
            // An enclosing operation's time includes its parts'. The rest may fall under any lock that is still held.
            const Duration whole = system_.work(operation, operation.at("worst_case_execution_time").label);
            for (Held& lock : held_) {
                lock.time += whole - std::min(time, whole);
            }
            time = whole;
        }
        while (has_list && held_.size() > held_before) {
            give_back(*held_.back().resource, operation);
        }
        // They all go at one instant, so the innermost may go first.
        std::vector<const Term*> unlocked;
        for (const Term& lock : operation.list("shared_resources_to_unlock")) {
            unlocked.push_back(&system_.named("shared_resource", lock));
        }
        std::ranges::stable_sort(unlocked, std::greater{}, [&](const Term* resource) {
            return std::ranges::find(held_, resource, &Held::resource);
        });
        for (const Term* resource : unlocked) {
            give_back(*resource, operation);
        }
        return time;
    }

    std::vector<ResourceUse> finish(const Term& last) {
        if (!held_.empty()) {
            system_.draft.drop(
                last.location,
                fmt::format("the lock {}, which stays locked after its activity", in_quotes(name_of(held_.back()))),
                "it is unlocked at the activity's end");
        }
        while (!held_.empty()) {
            give_back(*held_.back().resource, last);
        }
        return std::move(uses_);
    }

private:
    struct Held {
        const Term* resource;
        Duration time{};
    };

    static const std::string& name_of(const Held& lock) { return lock.resource->at("name").word; }

    void take(const Term& resource) {
        system_.count_step(resource);
        if (held_.size() == limits::nesting || std::ranges::count(held_, &resource, &Held::resource) > 0) {
            throw TextError(resource.location, "this resource is locked while it is held, or within too many others");
        }
        held_.push_back({&resource});
    }

    void give_back(const Term& resource, const Term& operation) {
        system_.count_step(operation);
        const auto lock = std::ranges::find(held_, &resource, &Held::resource);
        if (lock == held_.end()) {
            system_.draft.drop(operation.location,
                               fmt::format("the unlocking of {}, which the activity has not locked",
                                           in_quotes(resource.at("name").word)),
                               "it is left out");
            return;
        }
        if (const auto inner = lock + 1; inner != held_.end()) {
            system_.draft.drop(
                operation.location,
                fmt::format("the overlapping locks {} and {}", in_quotes(name_of(*lock)), in_quotes(name_of(*inner))),
                "they are taken as separate");
        }
        if (!lock->time.is_zero()) {
            const std::string within = lock == held_.begin() ? "" : name_of(lock[-1]);
            const auto [position, is_new] = positions_.try_emplace({name_of(*lock), within}, uses_.size());
            ResourceUse& use =
                is_new ? uses_.emplace_back(ResourceUse{name_of(*lock), {}, within, 0}) : uses_[position->second];
            use.hold = std::max(use.hold, lock->time);
            ++use.count;
        }
        held_.erase(lock);
    }

    MastSystem& system_;
    std::vector<Held> held_;
    std::vector<ResourceUse> uses_;
    std::map<std::pair<std::string, std::string>, std::size_t> positions_;
};

} // namespace

MastSystem::MastSystem(std::string_view text, Draft& target) : draft(target), declarations_(parse_mast(text)) {
    constexpr std::array<std::string_view, 6> kinds{"processing_resource", "scheduler", "scheduling_server",
                                                    "shared_resource",     "operation", "transaction"};
    for (const Term& declaration : declarations_) {
        if (declaration.label == "model") {
            const Term* name = declaration.find("model_name");
            draft.name = name != nullptr && !trimmed(name->word).empty() ? name->word : draft.name;
            continue;
        }
        if (std::ranges::count(kinds, declaration.label) == 0) {
            throw TextError(declaration.location,
                            declaration.label == "real_time_situation"
                                ? "this is a file of MAST's results, not a model"
                                : fmt::format("{} is not a declaration of MAST", in_quotes(declaration.label)));
        }
        refuse_slips(declaration);
        const Term& name = declaration.at("name");
        if (const auto [first, is_new] = by_name_.try_emplace({declaration.label, lowered(name.word)}, &declaration);
            !is_new) {
            throw TextError(name.location,
                            fmt::format("{} is declared twice, on line {} and on line {}", in_quotes(name.word),
                                        first->second->location.line, declaration.location.line));
        }
        if (processor_ == nullptr && declaration.label == "processing_resource" &&
            declaration.key("type").ends_with("processor")) {
            processor_ = &declaration;
        }
    }
    if (processor_ == nullptr) {
        throw TextError({1, 1}, "this MAST model has no processor");
    }
}

const Term& MastSystem::named(std::string_view kind, const Term& reference) const {
    const auto found = by_name_.find({std::string(kind), lowered(reference.word)});
    if (found == by_name_.end()) {
        throw TextError(reference.location, fmt::format("there is no {} {}", kind, in_quotes(reference.word)));
    }
    return *found->second;
}

const Term& MastSystem::host_of(const Term& server) {
    for (const Term* current = &server;; count_step(server)) {
        if (const Term* host = current->find("server_processing_resource")) {
            return named("processing_resource", *host);
        }
        const Term& scheduler = named("scheduler", current->at("scheduler"));
        if (const Term* host = scheduler.find("host")) {
            return named("processing_resource", *host);
        }
        draft.drop(scheduler.location, "the secondary scheduler " + in_quotes(scheduler.at("name").word),
                   "its tasks run directly on the processor");
        current = &named("scheduling_server", scheduler.at("server"));
    }
}

Duration MastSystem::time(const Term& owner, std::string_view attribute, Rounding rounding) const {
    const Term* term = owner.find(attribute);
    try {
        return term == nullptr ? Duration{}
                               : parse_time(term->word, rounding, {.unit = draft.options.unit.value_or(TimeUnit::ms)});
    } catch (const BadValue& bad) {
        throw TextError(term->location, fmt::format("{}: {}", attribute, bad.problem));
    }
}

Duration MastSystem::work(const Term& owner, std::string_view attribute) const {
    const Term* speed = processor_->find("speed_factor");
    return at_speed(time(owner, attribute, Rounding::up), speed == nullptr ? "1" : speed->word);
}

void MastSystem::count_step(const Term& at) {
    if (++steps_ > limits::expanded_values / 10) {
        throw TextError(at.location, "references from here go in a circle, or multiply beyond the limit");
    }
}

Workings workings_of(MastSystem& system, const std::vector<const Term*>& operations) {
    LockTimer timer(system);
    Workings workings;
    for (const Term* operation : operations) {
        workings.wcet += timer.run(*operation, 0);
    }
    workings.uses = timer.finish(*operations.back());
    return workings;
}

} // namespace surely::importing
