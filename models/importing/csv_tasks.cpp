#include "models/decimal.hpp"
#include "models/importing/csv_columns.hpp"
#include "models/importing/priority_direction.hpp"
#include "models/limits.hpp"
#include "models/spelling.hpp"
#include "models/text_error.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace surely::importing {
namespace {

bool is_one_of(std::string_view text, std::initializer_list<std::string_view> words) {
    return std::ranges::count(words, folded(text)) > 0;
}

bool says_nothing(std::string_view text) {
    return text.empty() ||
           (!is_digit(text[0]) && is_one_of(text, {"", "n/a", "na", "none", "nan", "[]", "\u2013", "\u2014"}));
}

class RowReader {
public:
    RowReader(const TaskTable& table, const CsvRow& row, Draft& draft)
        : table_(table), row_(row), draft_(draft), task_(yaml::collection(Node::Kind::map, row.front().location)) {}

    /// Null where there is no such column, or the cell is empty.
    [[nodiscard]] const CsvCell* cell(Role role) const {
        const auto column = table_.columns.find(role);
        if (column == table_.columns.end() || column->second.index >= row_.size()) {
            return nullptr;
        }
        const CsvCell& found = row_[column->second.index];
        const bool is_unset = found.text == "-1" && (role == Role::interarrival ||
                                                     (role == Role::period && cell(Role::interarrival) != nullptr));
        return (role == Role::name ? found.text.empty() : says_nothing(found.text) || is_unset) ? nullptr : &found;
    }

    /// A sum, a repeated header or a remark is no task.
    [[nodiscard]] bool is_task() const {
        const auto filled = [](const CsvCell& each) { return !each.text.empty(); };
        const auto first = std::ranges::find_if(row_, filled);
        const CsvCell* wcet = cell(Role::wcet);
        if (wcet != nullptr && wcet->text == table_.columns.at(Role::wcet).title.text) {
            return false;
        }
        const bool has_period =
            cell(Role::period) != nullptr || cell(Role::rate) != nullptr || cell(Role::interarrival) != nullptr;
        const std::string label = folded(first->text);
        const bool is_sum =
            label.starts_with("total") || label.starts_with("utili") || is_one_of(label, {"sum", "sum:", "summe"});
        if (has_period && &row_ == &table_.table.rows.back() && is_one_of(label, {"total", "totals", "sum", "summe"})) {
            throw TextError(first->location,
                            fmt::format("the last row, {}, may be a sum or a task", in_quotes(first->text)),
                            "remove it, or give the task another name");
        }
        if (!has_period && cell(Role::guarantee) == nullptr && (is_sum || std::ranges::count_if(row_, filled) == 1)) {
            draft_.report(
                {is_sum ? Severity::note : Severity::warning, first->location,
                 fmt::format("the row {} has no period, and is not taken as a task", in_quotes(first->text))});
            return false;
        }
        return true;
    }

    Node read() {
        require_fitting_cells();
        const CsvCell* name = cell(Role::name);
        yaml::add_member(task_, "name",
                         name != nullptr
                             ? yaml::text_scalar(name->text, name->location)
                             : yaml::scalar(fmt::format("task{}", draft_.tasks.items.size() + 1), task_.location));
        add_arrivals();
        add_time("wcet", Role::wcet);
        add_time("typical", Role::typical);
        add_time("deadline", Role::deadline);
        add_time("jitter", Role::jitter);
        add_time("blocking", Role::blocking);
        add_time("nonpreemptive", Role::nonpreemptive);
        add_time("start", Role::start);
        for (const auto& [key, role] : {std::pair{"priority", Role::priority}, {"importance", Role::importance}}) {
            if (const CsvCell* number = cell(role)) {
                yaml::add_member(task_, key, yaml::scalar(number_text(table_.table, *number), number->location));
            }
        }
        add_guarantee();
        add_preemption();
        add_uses();
        return std::move(task_);
    }

private:
    void require_fitting_cells() const {
        const std::size_t titles = table_.header.size();
        for (std::size_t index = 0; index < row_.size(); ++index) {
            const bool is_past_titles = index >= titles || (index + 1 == titles && table_.header[index].text.empty());
            if (is_past_titles && !row_[index].text.empty() && (table_.table.separator == ',' || index >= titles)) {
                throw TextError(row_[index].location,
                                fmt::format("line {} has more cells than there are titles", task_.location.line),
                                "a decimal comma, or a comma in a name, needs quotes around its cell");
            }
        }
        if (table_.table.separator == ' ' && row_.size() < titles) {
            throw TextError(task_.location,
                            fmt::format("line {} has fewer cells than there are titles", task_.location.line),
                            "write - for an empty cell");
        }
    }

    /// The cell's number with its own unit, or its column's, or the option's.
    [[nodiscard]] Node quantity(const CsvCell& source, const Column& column, bool is_frequency = false) const {
        const std::string text = number_text(table_.table, source);
        const std::optional<Decimal> number = split_number(text);
        if (!number || !number->unit.empty()) {
            return yaml::scalar(text, source.location);
        }
        if (is_frequency) {
            return yaml::scalar(text + (column.unit.empty() || column.unit == "1/s" ? "Hz" : column.unit),
                                source.location);
        }
        const std::optional<TimeUnit> unit = column.unit.empty() ? draft_.options.unit : find_time_unit(column.unit);
        if (!unit && (number->digits != 0 || !column.unit.empty())) {
            throw TextError(column.title.location,
                            column.unit.empty()
                                ? fmt::format("the times in the column {} have no unit", in_quotes(column.title.text))
                                : fmt::format("{} is not a unit of time", in_quotes(column.unit)),
                            column.unit.empty()
                                ? "give --unit ns, us, ms or s, or put the unit in the title, as in 'Period (ms)'"
                                : "write ns, us, ms or s there; or remove it, and give --unit");
        }
        return yaml::scalar(text + std::string(unit ? to_string(*unit) : ""), source.location);
    }

    void add_time(const char* key, Role role) {
        const CsvCell* time = cell(role);
        const std::optional<Decimal> number = time != nullptr ? split_number(time->text) : std::nullopt;
        const bool zero_is_default = role == Role::typical || role >= Role::jitter;
        if (time != nullptr && !(zero_is_default && number && number->digits == 0)) {
            yaml::add_member(task_, key, quantity(*time, table_.columns.at(role)));
        }
    }

    void add_arrivals() {
        const CsvCell* kind = cell(Role::kind);
        const bool said_periodic = kind != nullptr && is_one_of(kind->text, {"periodic", "p", "cyclic"});
        const bool by_interarrival =
            cell(Role::interarrival) != nullptr && !(said_periodic && cell(Role::period) != nullptr);
        const Role role = by_interarrival                 ? Role::interarrival
                          : cell(Role::period) != nullptr ? Role::period
                                                          : Role::rate;
        if (const CsvCell* arrivals = cell(role)) {
            const Column& column = table_.columns.at(role);
            const bool is_frequency = role == Role::rate ? !find_time_unit(column.unit) : is_rate("1" + column.unit);
            Node value = quantity(*arrivals, column, is_frequency);
            if (role == Role::period && cell(Role::rate) != nullptr) {
                require_same_rate(value);
            }
            const char* key = is_rate(value.text) ? "rate" : "period";
            yaml::add_member(task_, key, std::move(value));
        }
        if (by_interarrival ||
            (kind != nullptr && is_one_of(kind->text, {"sporadic", "aperiodic", "s", "isr", "interrupt"}))) {
            yaml::add_member(task_, "kind", yaml::scalar("sporadic", task_.location));
        } else if (kind != nullptr && is_one_of(kind->text, {"program"})) {
            yaml::add_member(task_, "kind", yaml::scalar("program", kind->location));
        } else if (kind != nullptr && !said_periodic && !is_one_of(kind->text, {"task", "hard", "soft"})) {
            draft_.drop(kind->location, "the type of task " + in_quotes(kind->text),
                        "such tasks are taken as periodic");
        }
    }

    /// Either column may be a rounded copy of the other.
    void require_same_rate(const Node& period) const {
        const Node rate = quantity(*cell(Role::rate), table_.columns.at(Role::rate), true);
        if (std::abs(ratio(parse_period(period.text), parse_period(rate.text)) - 1) > 0.05) {
            throw TextError(
                rate.location,
                fmt::format("the period {} and the rate {} disagree", in_quotes(period.text), in_quotes(rate.text)),
                "keep one of them, and check the unit");
        }
    }

    void add_guarantee() {
        const CsvCell* word = cell(Role::guarantee);
        if (word != nullptr && !is_one_of(word->text, {"hard", "sure"})) {
            yaml::add_member(
                task_, "guarantee",
                yaml::scalar(is_one_of(word->text, {"soft", "firm"}) ? "maybe" : lowered(word->text), word->location));
        }
    }

    void add_preemption() {
        const CsvCell* word = cell(Role::preemptive);
        if (word == nullptr || is_one_of(word->text, {"yes", "y", "true", "1"})) {
            return;
        }
        if (!is_one_of(word->text, {"no", "n", "false", "0"})) {
            throw TextError(word->location, fmt::format("{} is neither yes nor no", in_quotes(word->text)));
        }
        add_time("nonpreemptive", Role::wcet);
    }

    /// Pairs such as `bus:2; log:0.5`.
    void add_uses() {
        const CsvCell* pairs = cell(Role::uses);
        if (pairs == nullptr) {
            return;
        }
        const Column& column = table_.columns.at(Role::uses);
        Node uses = yaml::collection(Node::Kind::list, pairs->location);
        for (std::string_view rest = pairs->text; !rest.empty() && uses.items.size() <= 1000;) {
            const std::string_view pair = rest.substr(0, rest.find(';'));
            rest.remove_prefix(std::min(pair.size() + 1, rest.size()));
            const std::size_t colon = pair.find(':');
            if (colon == std::string_view::npos || uses.items.size() == 1000) {
                draft_.drop(
                    column.title.location,
                    fmt::format("the column {}, which is not pairs like bus:2; log:0.5", in_quotes(column.title.text)),
                    "the tasks do not block each other");
                return;
            }
            Node& use = uses.items.emplace_back(yaml::collection(Node::Kind::map, pairs->location));
            yaml::add_member(use, "resource",
                             yaml::text_scalar(std::string(trimmed(pair.substr(0, colon))), pairs->location));
            yaml::add_member(use, "hold",
                             quantity({std::string(trimmed(pair.substr(colon + 1))), pairs->location}, column));
        }
        yaml::add_member(task_, "uses", std::move(uses));
    }

    const TaskTable& table_;
    const CsvRow& row_;
    Draft& draft_;
    Node task_;
};

void drop_inexpressible(const TaskTable& table, const CsvRow& row, const CsvCell* policy, Draft& draft) {
    for (const Column& column : table.inexpressible) {
        if (column.index < row.size() && !says_nothing(row[column.index].text)) {
            draft.drop(column.title.location,
                       fmt::format("the precedence or dependency in the column {}", in_quotes(column.title.text)),
                       "the tasks are taken as independent");
        }
    }
    if (policy != nullptr &&
        !is_one_of(policy->text, {"fp", "fps", "fixedpriority", "spp", "rm", "rms", "ratemonotonic", "schedfifo"})) {
        draft.drop(policy->location, "the scheduling policy " + in_quotes(policy->text),
                   "the tasks get fixed priorities");
    }
}

} // namespace

void import_csv(std::string_view text, Draft& draft) {
    const TaskTable table = read_task_table(text, draft);
    std::size_t unread = 0;
    const CsvCell* first_processor = nullptr;
    for (const CsvRow& row : table.table.rows) {
        RowReader reader(table, row, draft);
        if (!reader.is_task()) {
            continue;
        }
        drop_inexpressible(table, row, reader.cell(Role::policy), draft);
        const CsvCell* processor = reader.cell(Role::processor);
        first_processor = first_processor != nullptr ? first_processor : processor;
        if (processor != nullptr && processor->text != first_processor->text && !processor->text.ends_with('%')) {
            draft.drop(processor->location,
                       fmt::format("several processors or partitions (the column {})",
                                   in_quotes(table.columns.at(Role::processor).title.text)),
                       fmt::format("only the tasks of {} are kept", in_quotes(first_processor->text)));
            continue;
        }
        std::optional<Node> task;
        try {
            task = reader.read();
        } catch (const TextError& error) {
            draft.report(error.diagnostic);
        } catch (const BadValue& bad) {
            draft.report({Severity::error, row.front().location, bad.problem, bad.remedy});
        }
        if (task) {
            draft.add_task(std::move(*task));
        } else if (++unread == limits::reported_errors) {
            return;
        }
    }
    if (const auto priority = table.columns.find(Role::priority); priority != table.columns.end()) {
        settle_priority_direction(draft, priority->second.title.location);
    }
}

} // namespace surely::importing
