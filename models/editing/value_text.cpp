#include "models/editing/value_text.hpp"

#include "models/decimal.hpp"
#include "models/editing/operation.hpp"
#include "models/spelling.hpp"

#include <fmt/core.h>

namespace surely::editing {
namespace {

using yaml::Node;

bool spells(const std::string& text, Duration time, const TimeContext& times) {
    try {
        return is_rate(text)
                   ? parse_rate(text) == time
                   : parse_time(text, Rounding::down, times) == time && parse_time(text, Rounding::up, times) == time;
    } catch (const BadValue&) {
        return false;
    }
}

std::string time_like(const std::string& old, Duration time, const TimeContext& times) {
    if (time < Duration{}) {
        return to_string(time);
    }
    if (spells(old, time, times)) {
        return old;
    }
    if (is_rate(old)) {
        return rate_of(time).value_or(to_string(time));
    }
    const std::optional<Decimal> number = split_number(old);
    const std::optional<TimeUnit> unit = !number ? std::nullopt : number->unit.empty() ? times.unit : written_unit(old);
    const std::optional<std::string> count = unit ? number_of(*unit, time, times) : std::nullopt;
    return count ? *count + std::string(trimmed(old).substr(number->text.size())) : to_string(time);
}

struct Speller {
    const Node& old;
    const Key& key;
    const TimeContext& times;

    /// The text of an item of the old list or map.
    [[nodiscard]] std::string old_item(std::size_t index) const {
        return index < old.items.size() ? yaml::resolved(old.items[index]).text : "";
    }

    Node operator()(Duration time) const {
        return yaml::scalar(time_like(old.text.empty() && key.name == "rate" ? "1Hz" : old.text, time, times));
    }
    Node operator()(std::int64_t integer) const {
        if (key.kind == ValueKind::frequency) {
            return yaml::scalar(integer % 1'000'000 == 0 ? fmt::format("{}MHz", integer / 1'000'000)
                                                         : fmt::format("{}Hz", integer));
        }
        return yaml::scalar(old.text.starts_with("0x") ? fmt::format("{:#x}", integer) : std::to_string(integer));
    }
    Node operator()(double number) const { return yaml::scalar(fmt::format("{}", number)); }
    Node operator()(bool truth) const { return yaml::scalar(truth ? "true" : "false"); }
    Node operator()(const std::string& text) const {
        if (key.kind == ValueKind::text || key.kind == ValueKind::symbol) {
            return yaml::text_scalar(text);
        }
        if (text.starts_with('[') || text.starts_with('{')) {
            return meaning_of(yaml::parse(text).root);
        }
        return yaml::scalar(std::string(trimmed(text)));
    }
    Node operator()(const PeriodRange& range) const {
        Node list = yaml::collection(Node::Kind::list);
        list.items = {yaml::scalar(time_like(old_item(0), range.min, times)),
                      yaml::scalar(time_like(old_item(1), range.max, times))};
        return list;
    }
    Node operator()(const std::vector<ExecutionPoint>& points) const {
        Node map = yaml::collection(Node::Kind::map);
        for (const ExecutionPoint& point : points) {
            yaml::add_member(map, time_like(old_item(0), point.time, times), (*this)(point.probability));
        }
        return map;
    }
};

} // namespace

Node written_like(const Node* old, const Key& key, const EditValue& value, const TimeContext& times) {
    const Node none;
    return std::visit(Speller{old != nullptr ? *old : none, key, times}, value);
}

} // namespace surely::editing
