#pragma once

class QWidget;

namespace surely::gui {

class Files;

/// What the window shows while no model is open: the examples and the recent files.
QWidget* make_start_page(Files& files);

} // namespace surely::gui
