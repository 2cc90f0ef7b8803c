#pragma once

// `model` is in the mode that the margins were found for, or whole if they hold for all modes.
#include "analyzer/margins/margins.hpp"
#include "generator/text/table.hpp"

#include <string>

namespace surely {

/// Round a largest value down and a least one up, so that what is shown passes.
Cell margin_cell(const Margin<Duration>& margin, Rounding rounding);

/// "x1.088", rounded down.
Cell factor_cell(const Margin<std::int64_t>& margin);

Table system_margin_table(const Model& model, const Margins& margins);

/// A row for each task, in file order.
Table task_margin_table(const Model& model, const Margins& margins);

std::string margins_text(const Model& model, const Margins& margins, bool color);
std::string margins_json(const Model& model, const Margins& margins);

} // namespace surely
