#pragma once

#include "analyzer/probability/tail_bounds.hpp"

#include <cstdint>
#include <span>

namespace surely::rta {

/// An upper bound on the probability that independent jobs together take longer than `room`, by convolution on the
/// finest grid that about `effort` multiplications allow. It is 1 where they allow none. Those done are added to
/// `work`.
double convolved_bound(std::span<const Jobs> jobs, Duration room, std::int64_t effort, std::int64_t& work);

} // namespace surely::rta
