#pragma once

#include "gui/session/session.hpp"

#include <QEvent>

namespace surely::gui {

/// A widget that keeps up with the session only while it is in sight, so hidden pages cost a drag nothing.
template <typename Widget>
class Follower : public Widget {
public:
    explicit Follower(Session& session) : session_(session) { follow(&Session::answered); }

protected:
    virtual void refresh() = 0;

    void follow(void (Session::*signal)()) {
        QObject::connect(&session_, signal, this, [this] {
            if (this->isVisible()) {
                refresh();
            }
        });
    }

    bool event(QEvent* event) override {
        const bool handled = Widget::event(event);
        if (event->type() == QEvent::Show || (event->type() == QEvent::PaletteChange && this->isVisible())) {
            refresh();
        }
        return handled;
    }

    [[nodiscard]] Session& session() const { return session_; }

    /// What to say in place of results while there is no frame.
    [[nodiscard]] QString without_frame() const {
        return session_.failure().empty() ? "Analysing…" : "The model cannot be analysed.";
    }

private:
    Session& session_;
};

} // namespace surely::gui
