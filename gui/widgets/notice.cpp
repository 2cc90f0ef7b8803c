#include "gui/widgets/notice.hpp"

#include "gui/widgets/text.hpp"
#include "gui/widgets/theme.hpp"

#include <QBoxLayout>
#include <QLabel>
#include <QPainter>
#include <QPushButton>

namespace surely::gui {

Notice::Notice(const QString& name) : text_(plain_label()), offer_(new QPushButton) {
    text_->setObjectName(name);
    text_->setTextInteractionFlags(Qt::TextSelectableByMouse);
    offer_->setObjectName(name + " offer");
    auto* dismiss = new QPushButton("Dismiss");
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins(14, 5, 6, 5);
    row->addWidget(text_, 1);
    row->addWidget(offer_);
    row->addWidget(dismiss);
    connect(dismiss, &QPushButton::clicked, this, &QWidget::hide);
    connect(offer_, &QPushButton::clicked, this, [this] {
        hide();
        std::exchange(accept_, {})();
    });
    hide();
}

void Notice::tell(Kind kind, const QString& text, const QString& offer, std::function<void()> accept) {
    kind_ = kind;
    accept_ = std::move(accept);
    text_->setText(text);
    offer_->setText(offer);
    offer_->setVisible(accept_ != nullptr);
    show();
    update();
}

void Notice::paintEvent(QPaintEvent* /*event*/) {
    const QColor& color = kind_ == Kind::refusal ? colors().failure : colors().accent;
    QPainter painter(this);
    painter.fillRect(rect(), tint(color, 0.14));
    painter.fillRect(0, 0, 4, height(), color);
}

} // namespace surely::gui
