#pragma once

#include "generator/costs/measure.hpp"

#include <string>

namespace surely {

/// `model` gives the clock and the memory that were measured, and the costs that its analysis is charged.
std::string costs_text(const Model& model, const MeasuredCosts& costs, bool color);
std::string costs_json(const Model& model, const MeasuredCosts& costs);

} // namespace surely
