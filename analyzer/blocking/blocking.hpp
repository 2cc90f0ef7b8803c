#pragma once

#include "analyzer/blocking/blocker.hpp"
#include "analyzer/blocking/locks.hpp"
#include "analyzer/blocking/matching.hpp"

#include <cstddef>
#include <span>
#include <vector>

namespace surely::rta {

/// The blocking at a boundary that rises through the ranks. At first only the kernel is beneath it.
/// A resource can block while a task above the boundary uses it, or one that it is taken within.
class RisingBlocking {
public:
    explicit RisingBlocking(const Locks& locks);

    /// Moves the boundary above these tasks.
    void pass(std::span<const std::size_t> tasks);

    [[nodiscard]] Duration bound() const;
    /// The terms of bound(), longest first.
    [[nodiscard]] std::vector<Blocker> blockers() const;

private:
    void drop_claim(std::size_t group);
    void add_lower(std::size_t task);
    [[nodiscard]] bool can_block(const Section& section) const;

    const Locks& locks_;
    std::vector<std::size_t> claims_;     ///< for each group: uses above the boundary, and claimed outer groups
    Matching matching_;                   ///< under inheritance
    std::vector<const Section*> longest_; ///< under a ceiling: a heap, whose top can block
    std::vector<Duration> longest_hold_;  ///< under a ceiling: of each resource beneath the boundary
};

/// The blocking of each rank below `ranks`. `rank` has one entry a task; `ranks` or more is beneath them all.
std::vector<Duration> blocking_by_rank(const Locks& locks, std::span<const std::size_t> rank, std::size_t ranks);

/// The terms of one rank's blocking.
std::vector<Blocker> blockers_at(const Locks& locks, std::span<const std::size_t> rank, std::size_t blocked_rank);

} // namespace surely::rta
