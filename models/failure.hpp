#pragma once

#include <stdexcept>

namespace surely {

/// Work that cannot go on: bad usage, a file that cannot be written, a failed tool.
/// Its message is for the user and says what to do.
struct Failure : std::runtime_error {
    using std::runtime_error::runtime_error;
};

} // namespace surely
