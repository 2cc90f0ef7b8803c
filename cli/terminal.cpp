#include "cli/terminal.hpp"

#include <unistd.h>

#include <cstdlib>
#include <string>

namespace surely::cli {

bool wants_color(std::FILE* stream) {
    const char* no_color = std::getenv("NO_COLOR");
    return isatty(fileno(stream)) == 1 && (no_color == nullptr || *no_color == '\0');
}

void print_result(std::string_view text) {
    static_cast<void>(std::fwrite(text.data(), 1, text.size(), stdout));
}

void print_message(std::string_view text) {
    // Keeps results and messages in order where both go to one place.
    static_cast<void>(std::fflush(stdout));
    static_cast<void>(std::fwrite(text.data(), 1, text.size(), stderr));
}

void print_error(std::string_view message) {
    const std::string label = wants_color(stderr) ? "\033[1;31merror:\033[0m " : "error: ";
    print_message("surely: " + label + std::string(message) + "\n");
}

} // namespace surely::cli
