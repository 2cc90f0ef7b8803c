#pragma once

#include <QIcon>

#include <cstdint>

namespace surely::gui {

enum class Glyph : std::uint8_t { open, save, undo, redo, add, duplicate, remove, tune, chip, run, report, picture };

/// A line drawing that follows the theme and stays sharp at any scale.
QIcon icon_of(Glyph glyph);

} // namespace surely::gui
