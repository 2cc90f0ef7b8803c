#pragma once

class QWidget;

namespace surely::gui {

class Session;

// Each is a Chart too, and follows the session while it is in sight.

/// Every task's response against its deadline, stacked into its parts.
QWidget* make_response_chart(Session& session);

/// The schedule from the selected task's critical instant.
QWidget* make_timeline_chart(Session& session);

/// The processor's load, and each utilisation test against its bound.
QWidget* make_utilization_chart(Session& session);

/// The selected task's demand against time.
QWidget* make_demand_chart(Session& session);

/// The selected task's response against its period.
QWidget* make_period_chart(Session& session);

} // namespace surely::gui
