#include "gui/widgets/icons.hpp"

#include "gui/widgets/theme.hpp"

#include <QIconEngine>
#include <QPainter>
#include <QSvgRenderer>

#include <array>

namespace surely::gui {
namespace {

/// SVG paths on a grid of 16, in the order of Glyph.
constexpr std::array glyph_paths{
    "M1.5 13.5v-11h4l2 2h5v3M1.5 13.5l2.5-6h11l-2.5 6z",
    "M2.5 2.5h9l2 2v9h-11zM5.5 2.5v3h4v-3M4.5 13.5v-5h7v5",
    "M5.5 2.5l-3 3 3 3M2.5 5.5h7a4 4 0 0 1 0 8h-4",
    "M10.5 2.5l3 3-3 3M13.5 5.5h-7a4 4 0 0 0 0 8h4",
    "M8.5 3.5v10M3.5 8.5h10",
    "M5.5 5.5h8v8h-8zM2.5 10.5v-8h8",
    "M2.5 4.5h11M6.5 4.5v-2h3v2M3.5 4.5l1 9h7l1-9M6.5 7v4M9.5 7v4",
    "M1.5 3.5h13M1.5 8.5h13M1.5 13.5h13M10.5 1.5v4M4.5 6.5v4M8.5 11.5v4",
    "M3.5 3.5h9v9h-9zM6.5 6.5h3v3h-3zM6.5 1v2M9.5 1v2M6.5 13v2M9.5 13v2M1 6.5h2M1 9.5h2M13 6.5h2M13 9.5h2",
    "M4.5 2.5l9 5.5-9 5.5z",
    "M3.5 1.5h6l3 3v10h-9zM5.5 12v-2M8 12v-5M10.5 12v-3.5",
    "M8.5 2v8M5.5 7.5l3 3 3-3M2.5 10.5v3h12v-3",
};

class GlyphEngine : public QIconEngine {
public:
    explicit GlyphEngine(const char* path) : path_(path) {}

    void paint(QPainter* painter, const QRect& box, QIcon::Mode mode, QIcon::State /*state*/) override {
        const QString drawing = QString("<svg viewBox='0 0 16 16'><path d='%1' fill='none' stroke='%2' "
                                        "stroke-width='1.2' stroke-linecap='round' stroke-linejoin='round'/></svg>")
                                    .arg(path_, tint(colors().text, mode == QIcon::Disabled ? 0.35 : 0.85).name());
        // A box that is wider than high leaves room between the glyph and a caption.
        QRect square(0, 0, box.height(), box.height());
        square.moveCenter(box.center());
        QSvgRenderer(drawing.toUtf8()).render(painter, square);
    }

    QPixmap pixmap(const QSize& size, QIcon::Mode mode, QIcon::State state) override {
        QPixmap picture(size);
        picture.fill(Qt::transparent);
        QPainter painter(&picture);
        paint(&painter, picture.rect(), mode, state);
        return picture;
    }

    [[nodiscard]] QIconEngine* clone() const override { return new GlyphEngine(path_); }

private:
    const char* path_;
};

} // namespace

QIcon icon_of(Glyph glyph) {
    return QIcon(new GlyphEngine(glyph_paths.at(static_cast<std::size_t>(glyph))));
}

} // namespace surely::gui
