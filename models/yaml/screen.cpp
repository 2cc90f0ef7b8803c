#include "models/yaml/screen.hpp"

#include "models/limits.hpp"
#include "models/locator.hpp"
#include "models/spelling.hpp"
#include "models/text_error.hpp"
#include "models/yaml/extent.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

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

ScreenedText screen(std::string_view text) {
    refuse_too_many_values(text);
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
