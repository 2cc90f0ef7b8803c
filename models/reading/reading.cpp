#include "models/reading/reading.hpp"

#include "models/limits.hpp"
#include "models/text_error.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace surely::reading {

const Entries::Entry& Entries::find(std::string_view name) const {
    static constexpr Entry none{};
    const auto key = std::ranges::find(keys_, name, &Key::name);
    return key == keys_.end() ? none : entries_.at(static_cast<std::size_t>(key - keys_.begin()));
}

Location Entries::location(std::string_view name) const {
    const Entry& entry = find(name);
    return entry.value != nullptr ? entry.value->location : location_;
}

void Reading::error(Location location, std::string message, std::string remedy) {
    // An error in a merged map comes up once for each map that merges it.
    const std::string topic = fmt::format("{}:{}:{}", location.line, location.column, message);
    report_once(topic, {Severity::error, location, std::move(message), std::move(remedy)});
}

void Reading::report_once(const std::string& topic, Diagnostic diagnostic) {
    const bool is_error = diagnostic.severity == Severity::error;
    const auto [known, is_new] = topics_.try_emplace(topic, Topic{diagnostics_.size()});
    if (is_new) {
        diagnostics_.push_back(std::move(diagnostic));
    } else if (!is_error) {
        ++known->second.more;
    }
    errors_shown_ += is_error && is_new ? 1 : 0;
    errors_raised_ += is_error ? 1 : 0;
    if (errors_shown_ == limits::reported_errors || errors_raised_ == 100 * limits::reported_errors) {
        throw TooManyErrors{};
    }
}

void Reading::no_effect(const Entries& entries, std::string_view key, std::string_view where, std::string_view remedy) {
    if (const Entries::Entry& entry = entries.find(key); entry.value != nullptr) {
        const std::string message = fmt::format("'{}' has no effect {}", key, where);
        report_once(message, {Severity::warning, entry.key->location, message, std::string(remedy)});
    }
}

std::vector<Diagnostic> Reading::take_diagnostics() {
    for (const auto& [name, topic] : topics_) {
        if (topic.more > 0) {
            diagnostics_[topic.diagnostic].message +=
                fmt::format(" (here and in {} more place{})", topic.more, topic.more == 1 ? "" : "s");
        }
    }
    return std::move(diagnostics_);
}

bool attempt(Reading& reading, std::string_view key, const Node& node, const std::function<void()>& read) {
    try {
        read();
        return true;
    } catch (const MissingUnit& bad) {
        reading.report_once("unit", {Severity::error, node.location, fmt::format("{}: {}", key, bad.problem),
                                     bad.remedy + ", or put `unit: ms` at the top of the model for all bare times"});
    } catch (const BadValue& bad) {
        reading.error(node.location, fmt::format("{}: {}", key, bad.problem), bad.remedy);
    } catch (const TextError& bad) {
        reading.error(bad.diagnostic.location, bad.diagnostic.message, bad.diagnostic.remedy);
    }
    return false;
}

} // namespace surely::reading
