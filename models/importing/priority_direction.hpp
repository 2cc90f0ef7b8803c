#pragma once

#include "models/importing/draft.hpp"

namespace surely::importing {

/// Gives the draft's platform the direction of its tasks' priorities: the option's, or else the one in which they
/// follow the periods or the deadlines without exception. Where there is none, that is an error at `title`.
void settle_priority_direction(Draft& draft, Location title);

} // namespace surely::importing
