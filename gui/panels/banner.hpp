#pragma once

class QWidget;

namespace surely::gui {

class Session;

/// The verdict on the whole model in one line, which is also its accessible name.
QWidget* make_banner(Session& session);

} // namespace surely::gui
