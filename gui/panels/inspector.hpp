#pragma once

class QWidget;

namespace surely::gui {

class Session;

/// The selected task: its verdict, sliders for its period and wcet, and the explanation.
QWidget* make_inspector(Session& session);

/// Why the selected task got what it did, the fixes if it got too little, and what its response is made of.
QWidget* make_explanation(Session& session);

} // namespace surely::gui
