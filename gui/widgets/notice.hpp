#pragma once

#include <QWidget>

#include <cstdint>
#include <functional>

class QLabel;
class QPushButton;

namespace surely::gui {

/// A strip that says what just happened, and may offer one action, without stopping the user's work.
class Notice : public QWidget {
public:
    enum class Kind : std::uint8_t { news, refusal };

    explicit Notice(const QString& name);

    void tell(Kind kind, const QString& text, const QString& offer = {}, std::function<void()> accept = {});

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    Kind kind_ = Kind::news;
    QLabel* text_;
    QPushButton* offer_;
    std::function<void()> accept_;
};

} // namespace surely::gui
