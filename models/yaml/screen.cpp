#include "models/yaml/screen.hpp"

#include "models/limits.hpp"
#include "models/locator.hpp"
#include "models/spelling.hpp"
#include "models/text_error.hpp"
#include "models/yaml/extent.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>

namespace surely::yaml {
namespace {

/// yaml-cpp scans all that is in brackets before it reports any of it, so values are counted here, by their
/// punctuation. The weights are in halves, since quotes come in pairs.
void refuse_too_many_values(std::string_view text) {
    if (text.size() <= limits::written_values) {
        return;
    }
    std::array<std::uint8_t, 256> halves{};
    for (const char mark : std::string_view("[]{},:-?&*!")) {
        halves[static_cast<unsigned char>(mark)] = 2;
    }
    halves['"'] = halves['\''] = halves['\n'] = halves['\r'] = halves['#'] = 1;
    std::size_t count = 0;
    for (const char byte : text) {
        count += halves[static_cast<unsigned char>(byte)];
    }
    if (count > 2 * limits::written_values) {
        throw TextError({},
                        fmt::format("the file has more than the limit of {} keys and values", limits::written_values),
                        "split the model");
    }
}

/// The tree's builder holds the same limit, but yaml-cpp would take seconds to get that far.
void refuse_long_lists(std::string_view text) {
    const auto count_entry = [&](std::size_t& entries, std::size_t at) {
        if (++entries > limits::list_entries) {
            throw too_many_entries(Locator(text).at(at));
        }
    };
    std::vector<std::size_t> in_brackets;
    std::map<std::size_t, std::size_t> at_indent;
    for (std::size_t line = 0; line < text.size(); line = next_line(text, line)) {
        const std::size_t first = text.find_first_not_of(' ', line);
        if (first == std::string_view::npos || text[first] == '#' || leading_space(text.substr(first)) > 0) {
            continue;
        }
        const bool is_entry = text[first] == '-' && leading_space(text.substr(first + 1)) > 0;
        at_indent.erase(at_indent.lower_bound(first - line + (is_entry ? 1 : 0)), at_indent.end());
        if (is_entry) {
            count_entry(at_indent[first - line], first);
        }
        for (std::size_t at = first, end = line_end(text, first); at < end; ++at) {
            if (text[at] == '[' || text[at] == '{') {
                in_brackets.push_back(0);
            } else if (!in_brackets.empty() && (text[at] == ']' || text[at] == '}')) {
                in_brackets.pop_back();
            } else if (!in_brackets.empty() && text[at] == ',') {
                count_entry(in_brackets.back(), at);
            }
        }
    }
}

/// yaml-cpp takes a second for every few megabytes, and would read all of a runaway value before it is judged.
void refuse_long_values(std::string_view text) {
    for (std::size_t begin = 0, at = 0; text.size() > limits::unbroken_bytes && at < text.size(); ++at) {
        if (text[at] == ',' || text[at] == '\n' || text[at] == '\r') {
            begin = at + 1;
        } else if (at - begin == limits::unbroken_bytes) {
            throw TextError(
                Locator(text).at(begin),
                fmt::format("this value or comment is longer than the limit of {} MiB", limits::unbroken_bytes >> 20));
        }
    }
}

void refuse_tab_as_indentation(std::string_view text) {
    if (text.substr(next_token(text, 0)).starts_with('{')) {
        return; // JSON, where indentation means nothing
    }
    for (std::size_t tab = text.find('\t'); tab != std::string_view::npos; tab = text.find('\t', line_end(text, tab))) {
        const std::size_t begin = line_begin(text, tab);
        const std::string_view content = trimmed(text.substr(tab, line_end(text, tab) - tab));
        if (trimmed(text.substr(begin, tab - begin)).empty() && !content.empty() && content.front() != '#') {
            throw TextError(Locator(text).at(tab), "this line is indented with a tab", "YAML allows only spaces there");
        }
    }
}

} // namespace

std::size_t ScreenedText::source_offset(std::size_t offset) const {
    return offset + static_cast<std::size_t>(std::ranges::upper_bound(lost_bytes, offset) - lost_bytes.begin());
}

TextError too_many_entries(Location location) {
    return {location, fmt::format("this list or map has more than the limit of {} entries", limits::list_entries)};
}

ScreenedText screen(std::string_view text) {
    refuse_too_many_values(text);
    refuse_long_lists(text);
    refuse_long_values(text);
    refuse_tab_as_indentation(text);
    ScreenedText screened{.text = std::string(text)};
    std::size_t size = 0;
    bool line_is_blank = true;
    for (std::size_t at = 0; at < text.size(); ++at) {
        char byte = text[at];
        if (static_cast<unsigned char>(byte) >= 0x80) {
            if (const std::size_t space = leading_space(text.substr(at))) {
                byte = ' ';
                at += space - 1;
                screened.lost_bytes.insert(screened.lost_bytes.end(), space - 1, size + 1);
            }
        } else if (byte == '\r') {
            byte = text.substr(at, 2) == "\r\n" ? '\r' : '\n';
        } else if (byte == '\t') {
            byte = line_is_blank ? ' ' : '\t';
        } else if (byte == '\x1A' && at + 1 == text.size()) {
            byte = ' '; // the end-of-file mark of DOS
        } else if (byte < ' ' && byte != '\n') {
            throw TextError(Locator(text).at(at),
                            fmt::format("there is a control character, U+{:04X}, here", int{byte}), "remove it");
        }
        line_is_blank = byte == '\n' || (line_is_blank && byte == ' ');
        screened.text[size++] = byte;
    }
    screened.text.resize(size);
    return screened;
}

} // namespace surely::yaml
