#pragma once

#include "models/editing/splice.hpp"

namespace surely::editing {

/// Splices that keep the document's meaning, and bring it a step nearer to where `operation` touches nothing but its
/// own target: what is shared through an anchor, an alias or a merge gets a copy. Empty once it is there.
std::vector<Splice> unshare(std::string_view text, const Node& root, const Operation& operation);

} // namespace surely::editing
