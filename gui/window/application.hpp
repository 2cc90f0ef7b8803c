#pragma once

namespace surely::gui {

/// All of `surely-gui`. Returns its exit status: 0, or 2 for bad usage or a screenshot that could not be made.
int run_application(int argc, char** argv);

} // namespace surely::gui
