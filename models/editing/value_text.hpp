#pragma once

#include "models/editor.hpp"
#include "models/yaml/node.hpp"

namespace surely::editing {

/// A key's new value, written like the `old` one, which may be null.
yaml::Node written_like(const yaml::Node* old, const Key& key, const EditValue& value, const TimeContext& times);

} // namespace surely::editing
