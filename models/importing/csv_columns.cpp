#include "models/importing/csv_columns.hpp"

#include "models/spelling.hpp"
#include "models/text_error.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace surely::importing {
namespace {

/// Titles as split_heading leaves them, each between spaces. A `weak` one yields to a `strong` one of the same role.
struct Titles {
    Role role;
    std::string_view strong;
    std::string_view weak{};
};

constexpr std::array<Titles, 20> known_titles{{
    {Role::name, " name taskname process thread runnable ", " task tasks function activity job "},
    {Role::period, " period periode periodo periods t cycletime periodicity ", " interval cycle p "},
    {Role::interarrival, " minimuminterarrivaltime mininterarrivaltime minimuminterarrival mininterarrival "
                         "interarrival interarrivaltime mit "},
    {Role::rate, " rate frequency freq ", " hz f "},
    {Role::wcet,
     " wcet c wcetmax maxwcet cmax worstcaseexecutiontime worstcase maxexecutiontime maximumexecutiontime maxtime ",
     " executiontime execution exectime exec computationtime computation cost budget capacity duration runtime "
     "bursttime e "},
    {Role::typical, " typical acet typicaltime averageexecutiontime avgexecutiontime meanexecutiontime "},
    {Role::deadline, " deadline d relativedeadline reldeadline dl "},
    {Role::jitter, " jitter j releasejitter maxjitter "},
    {Role::blocking, " blocking b blockingtime maxblocking "},
    {Role::nonpreemptive, " nonpreemptive nonpreemptivetime nonpreemptivesection "},
    {Role::start, " offset phase start starttime o ", " arrival arrivaltime release releasetime "},
    {Role::priority, " priority prio pri prioritylevel priorität priorité prioridad "},
    {Role::importance, " importance "},
    {Role::kind, " kind ", " type "},
    {Role::guarantee, " guarantee ", " deadlinetype "},
    {Role::preemptive, " preemptive preemptible preemptable "},
    {Role::uses, " uses criticalsections criticalsection locks lock mutex mutexes resources resource sharedresources "
                 "sharedresource "},
    {Role::processor, " processor processorid core coreid cpuid ecu pe partition component componentid affinity ",
     " cpu node "},
    {Role::policy, " policy scheduler schedulingpolicy "},
    {Role::inexpressible,
     " dependency dependencies dependson trigger triggers triggeredby predecessor predecessors successor "
     "successors precedence followedby suspension selfsuspension preemptionthreshold "},
}};

enum class Strength : std::uint8_t { row_number, weak, strong };

struct Meaning {
    Role role;
    Strength strength;
};

std::optional<Meaning> listed_meaning(std::string_view name) {
    const std::string word = fmt::format(" {} ", name);
    for (const Titles& titles : known_titles) {
        if (titles.strong.find(word) != std::string_view::npos) {
            return Meaning{titles.role, Strength::strong};
        }
        if (titles.weak.find(word) != std::string_view::npos) {
            return Meaning{titles.role, Strength::weak};
        }
    }
    return std::nullopt;
}

/// Also knows "Task period", the "C_i" of textbooks, and a word with its symbol: "Period T".
std::optional<Meaning> meaning_of_title(std::string_view name) {
    if (name.size() > 40) {
        return std::nullopt;
    }
    if (const std::optional<Meaning> meaning = listed_meaning(name)) {
        return meaning;
    }
    name.remove_prefix(name.starts_with("task") ? 4 : 0);
    if (name == "id" || name == "no" || name == "nr" || name == "number" || name == "index" || name == "i") {
        return Meaning{Role::name, Strength::row_number};
    }
    for (const std::string_view symbol : {"", "i", "t", "ti", "c", "ci", "d", "di", "j", "ji", "b", "bi", "p", "pi"}) {
        const std::optional<Meaning> meaning =
            name.ends_with(symbol) ? listed_meaning(name.substr(0, name.size() - symbol.size())) : std::nullopt;
        if (meaning && (symbol.empty() || symbol == "i" || name.size() > symbol.size() + 3)) {
            return meaning;
        }
    }
    return std::nullopt;
}

bool is_header(const CsvRow& row) {
    bool period = false;
    bool wcet = false;
    for (const CsvCell& cell : row) {
        if (cell.text.ends_with(':') || cell.text.find('{') != std::string::npos) {
            return false; // a line of YAML
        }
        if (const std::optional<Meaning> meaning = meaning_of_title(split_heading(cell.text).name)) {
            period = period || meaning->role == Role::period || meaning->role == Role::rate ||
                     meaning->role == Role::interarrival;
            wcet = wcet || meaning->role == Role::wcet;
        }
    }
    return period && wcet;
}

/// The table from its header on, or one without rows.
CsvTable from_header(std::string text) {
    constexpr std::size_t most_title_rows = 50;
    for (;;) {
        CsvTable table = parse_csv(text);
        const auto last =
            table.rows.begin() + static_cast<std::ptrdiff_t>(std::min(table.rows.size(), most_title_rows));
        const auto header = std::find_if(table.rows.begin(), last, is_header);
        if (header != last) {
            table.rows.erase(table.rows.begin(), header);
            return table;
        }
        if (!text.starts_with('#')) {
            return {};
        }
        text.front() = ' '; // some programs write the titles as a comment
    }
}

/// A slip in an optional column's title would lose a deadline or a jitter without a word.
void refuse_slip(const CsvCell& title, const std::string& name, const TaskTable& table, Draft& draft) {
    constexpr std::array<std::pair<std::string_view, Role>, 4> weighty{{{"deadline", Role::deadline},
                                                                        {"jitter", Role::jitter},
                                                                        {"blocking", Role::blocking},
                                                                        {"priority", Role::priority}}};
    for (const auto& [word, role] : weighty) {
        const bool is_near = name.size() < word.size() + 2 && !nearest_word(name, std::span(&word, 1)).empty();
        if (!table.columns.contains(role) && (is_near || name.find(word) != std::string::npos)) {
            draft.drop(title.location, "the column " + in_quotes(title.text),
                       fmt::format("it is left out; if it is the {0}, title it '{0}'", word));
        }
    }
}

void assign_roles(TaskTable& table, Draft& draft) {
    std::map<Role, Strength> strengths;
    for (const Strength strength : {Strength::strong, Strength::weak, Strength::row_number}) {
        for (std::size_t index = 0; index < table.header.size(); ++index) {
            const CsvCell& title = table.header[index];
            Heading heading = split_heading(title.text);
            std::optional<Meaning> meaning = meaning_of_title(heading.name);
            if (!meaning || meaning->strength != strength) {
                continue;
            }
            if ((heading.name == "p" || heading.name == "pi") && table.columns.contains(Role::period)) {
                meaning->role = Role::priority;
            }
            if (const std::optional<Meaning> again = meaning_of_title(split_heading(heading.unit).name);
                again && !is_rate("1" + heading.unit) && !find_time_unit(heading.unit)) {
                heading.unit.clear(); // "Period (T)"
            }
            const Column column{index, title, heading.name == "hz" ? "Hz" : heading.unit};
            if (meaning->role == Role::inexpressible) {
                table.inexpressible.push_back(column);
            } else if (const auto [first, is_new] = table.columns.emplace(meaning->role, column); is_new) {
                strengths[meaning->role] = strength;
            } else if (strengths[meaning->role] == strength && meaning->role != Role::name) {
                draft.report({Severity::error, title.location,
                              fmt::format("the columns {} and {} mean the same", in_quotes(first->second.title.text),
                                          in_quotes(title.text)),
                              "remove or rename one of them"});
            }
        }
    }
}

void note_unused_columns(const TaskTable& table, Draft& draft) {
    std::vector<bool> used(table.header.size());
    std::ranges::for_each(table.columns, [&](const auto& entry) { used[entry.second.index] = true; });
    std::ranges::for_each(table.inexpressible, [&](const Column& column) { used[column.index] = true; });
    std::string names;
    Location first;
    for (std::size_t index = 0; index < used.size(); ++index) {
        if (const CsvCell& title = table.header[index]; !used[index] && !title.text.empty()) {
            first = names.empty() ? title.location : first;
            names += names.size() > 500 ? "" : (names.empty() ? "" : ", ") + in_quotes(title.text);
            refuse_slip(title, split_heading(title.text).name, table, draft);
        }
    }
    if (!names.empty()) {
        draft.note(first, "columns that are not used: " + names);
    }
}

/// Some sheets have the units in a row of their own.
void take_unit_row(TaskTable& table) {
    const Column& wcet = table.columns.at(Role::wcet);
    std::vector<CsvRow>& rows = table.table.rows;
    const auto unit_at = [&](std::size_t index) {
        return index < rows[0].size() ? split_heading(rows[0][index].text).name : "";
    };
    if (rows.empty() || !find_time_unit(unit_at(wcet.index))) {
        return;
    }
    for (auto& [role, column] : table.columns) {
        column.unit = column.unit.empty() ? unit_at(column.index) : column.unit;
    }
    rows.erase(rows.begin());
}

} // namespace

bool has_task_header(std::string_view text) {
    try {
        return !from_header(
                    std::string(text.substr(0, text.size() < 8192 ? 8192 : text.rfind('\n', 8192)).substr(0, 8192)))
                    .rows.empty();
    } catch (const TextError&) {
        return false;
    }
}

TaskTable read_task_table(std::string_view text, Draft& draft) {
    TaskTable table{from_header(std::string(text))};
    if (table.table.rows.empty()) {
        throw TextError({1, 1}, "no row of this table has titles for a period and a wcet",
                        "title the columns, for example: Task, Period (ms), WCET (ms)");
    }
    table.header = std::move(table.table.rows.front());
    table.table.rows.erase(table.table.rows.begin());
    assign_roles(table, draft);
    note_unused_columns(table, draft);
    take_unit_row(table);
    std::vector<std::size_t> numeric;
    for (const auto& [role, column] : table.columns) {
        if (role >= Role::period && role <= Role::start) {
            numeric.push_back(column.index);
        }
    }
    settle_decimal_mark(table.table, numeric);
    return table;
}

} // namespace surely::importing
