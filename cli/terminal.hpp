#pragma once

#include <cstdio>
#include <exception>
#include <string_view>

namespace surely::cli {

/// Ends a command with exit status 2 once its errors are on standard error.
struct AlreadyReported : std::exception {};

/// Whether `stream` is a terminal and NO_COLOR is unset or empty.
bool wants_color(std::FILE* stream);

/// Results go to standard output. A failed write is reported when the program ends.
void print_result(std::string_view text);

/// Messages go to standard error.
void print_message(std::string_view text);

/// `surely: error: message` and a line break.
void print_error(std::string_view message);

} // namespace surely::cli
