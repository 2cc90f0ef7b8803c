#pragma once

#include "analyzer/search/change.hpp"
#include "models/editor.hpp"

#include <vector>

namespace surely {

/// What makes edit_model do to a model's text what with_changes does to the model.
std::vector<Edit> to_edits(const std::vector<Change>& changes);

} // namespace surely
