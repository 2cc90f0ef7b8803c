#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <vector>

namespace surely::sim {

/// A fixed number of keys, and which is least: a tournament tree. Unlike a heap's, its update takes no branch that
/// depends on the keys, which is what a simulation's time goes on. Ties go to the lower index.
class MinTree {
public:
    static constexpr std::int64_t none = std::numeric_limits<std::int64_t>::max();

    explicit MinTree(std::size_t count) : leaves_(std::bit_ceil(count)), nodes_(2 * leaves_) {}

    [[nodiscard]] std::int64_t least_key() const { return nodes_[1].key; }
    [[nodiscard]] std::size_t least_index() const { return nodes_[1].index; }

    void set(std::size_t index, std::int64_t key) {
        for (std::size_t node = leaves_ + index; node > 1; node /= 2) {
            nodes_[node] = {key, index};
            const Node other = nodes_[node ^ 1U];
            const bool loses = other.key - static_cast<std::int64_t>(node & 1U) < key;
            const std::size_t mask = 0 - static_cast<std::size_t>(loses);
            index ^= (index ^ other.index) & mask;
            key = other.key < key ? other.key : key;
        }
        nodes_[1] = {key, index};
    }

private:
    struct Node {
        std::int64_t key = none;
        std::size_t index = 0;
    };

    std::size_t leaves_;
    std::vector<Node> nodes_;
};

} // namespace surely::sim
