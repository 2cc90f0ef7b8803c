#pragma once

#include "models/yaml/node.hpp"

#include <string>

namespace surely::yaml {

/// A value on one line, in flow style. Aliases are written out, and anchors are left off.
std::string inline_text(const Node& node);

/// A map in block style, with each entry of a list on a line of its own.
std::string block_text(const Node& map, std::size_t indent = 0);

} // namespace surely::yaml
