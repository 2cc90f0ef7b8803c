#pragma once

namespace surely::gui {

class Grid;
class Session;

/// The tasks, editable in place, with what each gets. Its chosen row is the session's selection.
Grid* make_task_table(Session& session);

} // namespace surely::gui
