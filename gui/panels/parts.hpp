#pragma once

#include "analyzer/explain/breakdown.hpp"

#include <QColor>

#include <array>

namespace surely::gui {

struct StackedPart {
    const char* name;
    Duration time;
    QColor color;
};

/// A response's totals in the order in which they are stacked.
std::array<StackedPart, 5> stack_of(const ResponseTotals& totals);

QColor color_of(ResponsePart::Kind kind);

} // namespace surely::gui
