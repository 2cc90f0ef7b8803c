#pragma once

#include <string>
#include <vector>

namespace surely {

struct ProcessResult {
    bool succeeded = false;
    std::string output{}; ///< standard output and standard error together
};

/// Runs a program from PATH, with no shell, and waits for it. Throws Failure if it cannot be started.
ProcessResult run_process(const std::vector<std::string>& words);

} // namespace surely
