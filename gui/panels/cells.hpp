#pragma once

#include "analyzer/analysis.hpp"
#include "gui/widgets/grid.hpp"

namespace surely::gui {

Cell text_cell(std::string_view text);
Cell number_cell(std::int64_t number);
Cell share_cell(double share);
Cell guarantee_cell(Guarantee guarantee);

/// Shown short, and edited in full. Zero is left blank.
Cell time_cell(Duration time, Rounding rounding);

/// Sorts an unbounded response last.
Cell response_cell(const Response& response);

/// In the colour of a value that the model leaves at its default.
Cell muted(Cell cell);

} // namespace surely::gui
