#pragma once

#include "models/yaml/node.hpp"

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace surely::editing {

using yaml::Node;

/// One step down a document: into a list by index, or into a map by key.
struct Step {
    enum class Kind : std::uint8_t { index, key, name }; ///< a key is found in any spelling, a name only as it is
    Kind kind = Kind::key;
    std::string text{};
    std::size_t index = 0;
    friend auto operator<=>(const Step&, const Step&) = default;
};

using Path = std::vector<Step>;

/// A change to what a document means.
struct Operation {
    enum class Kind : std::uint8_t {
        put, ///< sets a key, or adds an entry at the end of a list
        erase,
        repeat, ///< an entry of a list, right after itself
        rename, ///< a key, to `new_key`
    };
    Kind kind = Kind::put;
    Path path{};
    Node value{};
    std::string new_key{}; ///< also for a put that turns `rate` into `period`
};

/// An entry of a list or a map. In a list it has no key.
struct Member {
    const Node* key = nullptr;
    const Node* value = nullptr;
    const Node* owner = nullptr; ///< not the map that was asked where the key is merged into that
};

std::optional<Member> find_member(const Node& parent, const Step& step);

/// Whether the map would get the key through a merge, if it had none of its own.
bool inherits(const Node& map, const Step& step);

/// A map's keys in force: its own, then those that it merges.
std::vector<Member> members_of(const Node& map);

/// Null if there is nothing at `path`. Aliases are followed.
const Node* node_at(const Node& root, std::span<const Step> path);

/// A copy with aliases and merges written out.
Node meaning_of(const Node& node);

/// Of two results of meaning_of. The order of keys does not count.
bool same_meaning(const Node& left, const Node& right);

/// Carries out an operation on a result of meaning_of.
void apply_to_meaning(Node& root, const Operation& operation);

} // namespace surely::editing
