#pragma once

#include <QLineEdit>

#include <functional>
#include <string>

namespace surely::gui {

/// A field for one of the model's values. Undo goes to the model unless something is half typed here.
class Entry : public QLineEdit {
public:
    /// `typed` is told of text that the user has changed and confirmed.
    explicit Entry(std::function<void(const std::string&)> typed);

protected:
    bool event(QEvent* event) override;
};

} // namespace surely::gui
