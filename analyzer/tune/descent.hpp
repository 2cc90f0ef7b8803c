#pragma once

#include "analyzer/tune/tuner.hpp"

namespace surely {

/// Finds a first solution: stretches all periods together, each as far as it would go if only utilisation counted,
/// until the set passes.
void stretch_together(Tuner& tuner);

/// Turns each dial of the best solution back as far as it goes, the furthest first.
void turn_back(Tuner& tuner);

/// Improves the best solution by searching a few dials at a time, until that has long been in vain.
void trade_among_few(Tuner& tuner);

} // namespace surely
