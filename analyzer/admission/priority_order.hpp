#pragma once

#include "analyzer/response/ranking.hpp"

namespace surely::rta {

/// The real-time tasks in one band, in the order that `platform.priorities` gives them.
Ranking priority_order(const System& system);

} // namespace surely::rta
