#pragma once

#include "models/csv.hpp"
#include "models/importing/draft.hpp"

#include <map>

namespace surely::importing {

/// What a column of a task table means.
enum class Role : std::uint8_t {
    name,
    period,
    interarrival,
    rate,
    wcet,
    typical,
    deadline,
    jitter,
    blocking,
    nonpreemptive,
    start,
    priority,
    importance,
    kind,
    guarantee,
    preemptive,
    uses,
    processor,
    policy,
    inexpressible,
};

struct Column {
    std::size_t index = 0;
    CsvCell title{};
    std::string unit{}; ///< from the title, or from a row of units beneath it
};

struct TaskTable {
    CsvTable table{}; ///< the rows beneath the titles
    CsvRow header{};
    std::map<Role, Column> columns{};
    std::vector<Column> inexpressible{};
};

/// Whether one of the first rows names a period and a wcet.
bool has_task_header(std::string_view text);

/// Finds the titles and what they mean. Notes the columns that it leaves out. Throws TextError.
TaskTable read_task_table(std::string_view text, Draft& draft);

} // namespace surely::importing
