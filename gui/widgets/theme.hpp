#pragma once

#include "models/model.hpp"

#include <QColor>

#include <array>

class QPainter;
class QRectF;

namespace surely::gui {

/// Hues follow Okabe and Ito's palette, which stays distinct under the common kinds of colour blindness.
struct Colors {
    QColor window, surface, line, text, muted, accent;
    QColor sure, maybe, best_effort, failure;
    QColor own, blocking, interference, overhead;
};

enum class Appearance : std::uint8_t { system, light, dark };

inline constexpr std::array appearance_words{"system", "light", "dark"};

std::optional<Appearance> find_appearance(const QString& word);

/// Restyles the whole application.
void apply_appearance(Appearance appearance);
Appearance current_appearance();

const Colors& colors();

QColor color_of(Guarantee guarantee);

/// `color` thinned to `strength` (0 to 1) over the surface. Opaque, so it is quick to paint.
QColor tint(const QColor& color, double strength);

/// A disc with a tick for sure, a diamond for maybe, an open square for best-effort, centred in `box`.
void paint_guarantee(QPainter& painter, const QRectF& box, Guarantee guarantee);

} // namespace surely::gui
