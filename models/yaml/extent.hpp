#pragma once

#include "models/yaml/node.hpp"

#include <cstddef>
#include <string_view>

// yaml-cpp tells where a value begins. These find the rest in the text that it came from.
namespace surely::yaml {

/// The first byte from `at` on that is neither white space nor in a comment.
std::size_t next_token(std::string_view text, std::size_t at);

/// Where a node's value begins, after its anchor and tag.
std::size_t content_begin(std::string_view text, const Node& node);

/// One past the quote that closes the one at `open`, or npos.
std::size_t quoted_end(std::string_view text, std::size_t open);

/// One past a node's last byte. Comments after it do not count.
std::size_t end_of(std::string_view text, const Node& node);

/// As end_of, for an entry of a list or a map.
std::size_t entry_end(std::string_view text, const Node& parent, std::size_t index);

std::size_t line_begin(std::string_view text, std::size_t at);

/// Where the line's break is, or the end of the text.
std::size_t line_end(std::string_view text, std::size_t at);

/// One past the line's break.
std::size_t next_line(std::string_view text, std::size_t at);

} // namespace surely::yaml
