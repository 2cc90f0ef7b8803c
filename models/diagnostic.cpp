#include "models/diagnostic.hpp"

#include "models/encoding.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace surely {
namespace {

std::string_view line_of(std::string_view text, int number) {
    const auto is_break = [](char byte) { return byte == '\n' || byte == '\r'; };
    auto begin = text.begin();
    for (int line = 1; line < number && begin != text.end(); ++line) {
        begin = std::find_if(begin, text.end(), is_break);
        if (begin != text.end()) {
            begin += std::string_view(begin, text.end()).starts_with("\r\n") ? 2 : 1;
        }
    }
    return {begin, std::find_if(begin, text.end(), is_break)};
}

/// A file's control characters must not drive the terminal.
std::string without_controls(std::string_view text) {
    std::string shown(text);
    for (std::size_t at = 0; at < shown.size(); ++at) {
        const auto byte = static_cast<unsigned char>(shown[at]);
        if (byte == 0xC2 && at + 1 < shown.size() && static_cast<unsigned char>(shown[at + 1]) < 0xA0) {
            shown.replace(at, 2, "?");
        } else if (byte < ' ' || byte == 0x7F) {
            shown[at] = byte == '\t' || byte == '\n' ? ' ' : '?';
        }
    }
    return shown;
}

std::size_t offset_of_character(std::string_view line, std::size_t index) {
    std::size_t offset = 0;
    for (; offset < line.size(); ++offset) {
        if (starts_character(line[offset]) && index-- == 0) {
            break;
        }
    }
    return offset;
}

struct Excerpt {
    std::string text;
    std::size_t caret;
};

/// The part of a long line that lies around `column`.
Excerpt excerpt_of(std::string_view line, int column) {
    constexpr std::size_t width = 110;
    const auto caret = static_cast<std::size_t>(std::max(column, 1) - 1);
    const std::size_t first = caret < width - 20 ? 0 : caret - width / 2;
    line.remove_prefix(offset_of_character(line, first));
    const std::size_t end = offset_of_character(line, width);
    const std::string lead = first == 0 ? "" : "...";
    return {lead + without_controls(line.substr(0, end)) + (end < line.size() ? "..." : ""),
            caret - first + lead.size()};
}

} // namespace

std::string render(const Diagnostic& diagnostic, std::string_view file_name, std::string_view text, bool color) {
    constexpr std::array labels{"error:", "warning:", "note:"};
    constexpr std::array tints{"1;31", "1;35", "1;36"};
    const auto severity = static_cast<std::size_t>(diagnostic.severity);
    const auto styled = [color](const char* style, std::string_view words) {
        return color ? fmt::format("\x1b[{}m{}\x1b[0m", style, words) : std::string(words);
    };
    const auto [line, column] = diagnostic.location;
    const std::string place = without_controls(file_name) + (line == 0 ? ":" : fmt::format(":{}:{}:", line, column));
    std::string out = fmt::format("{} {} {}\n", styled("1", place), styled(tints.at(severity), labels.at(severity)),
                                  styled("1", without_controls(diagnostic.message)));
    if (const std::string_view source = line == 0 ? "" : line_of(text, line); !source.empty()) {
        const Excerpt excerpt = excerpt_of(source, column);
        out += fmt::format("  {}\n  {}{}\n", excerpt.text, std::string(excerpt.caret, ' '), styled("1;32", "^"));
    }
    if (!diagnostic.remedy.empty()) {
        out += fmt::format("  {}\n", without_controls(diagnostic.remedy));
    }
    return out;
}

} // namespace surely
