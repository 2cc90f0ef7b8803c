#pragma once

#include "models/editing/operation.hpp"

#include <string>
#include <string_view>
#include <vector>

// The smallest changes of text for a change of the tree, in the style of what stands around it.
namespace surely::editing {

/// The bytes from `begin` to `end` give way to `text`, whose line breaks are line feeds.
struct Splice {
    std::size_t begin = 0;
    std::size_t end = 0;
    std::string text{};
    friend bool operator==(const Splice&, const Splice&) = default;
};

/// New lines end as the text's own do. A splice that overlaps an earlier one, or repeats it, is left out.
std::string spliced(std::string_view text, std::vector<Splice> splices);

/// The splices for an operation that meets no alias, merge or anchor in use: see unshare.
std::vector<Splice> splices_for(std::string_view text, const Node& root, const Operation& operation);

Splice add_key(std::string_view text, const Node& map, const Node& key, const Node& value);

/// Writes out a map's merges as keys of its own.
Splice dissolve_merge(std::string_view text, const Node& map);

/// Writes out an alias.
Splice expand_alias(std::string_view text, const Node& alias);

} // namespace surely::editing
