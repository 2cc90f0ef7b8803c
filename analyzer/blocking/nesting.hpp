#pragma once

#include "analyzer/blocking/locks.hpp"

#include <cstddef>
#include <span>
#include <vector>

namespace surely::rta {

/// `task` takes `inner` while it holds `outer`.
struct Nesting {
    std::size_t outer = 0;
    std::size_t inner = 0;
    std::size_t task = 0;
};

/// Finds the cycles of the lock order, and sets each resource's `group` and `can_deadlock`.
/// A cycle in which two tasks have a part can deadlock, and so can whatever is held while waiting for it.
std::vector<ResourceGroup> group_resources(std::span<Resource> resources, std::span<const Nesting> nestings);

} // namespace surely::rta
