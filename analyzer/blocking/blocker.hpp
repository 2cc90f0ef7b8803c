#pragma once

#include "models/time.hpp"

#include <cstddef>
#include <cstdint>

namespace surely {

/// One term of a task's blocking.
struct Blocker {
    enum class Kind : std::uint8_t {
        lock,          ///< `task` holds the resource of its `uses[use]`
        nonpreemptive, ///< `task` is in its masked section
        kernel,        ///< the kernel's longest masked stretch
        stated,        ///< the blocked task's own `blocking`
    };
    Kind kind = Kind::stated;
    std::size_t task = 0;
    std::size_t use = 0;
    Duration time{};
};

} // namespace surely
