#include "models/spelling.hpp"

#include "models/encoding.hpp"

#include <algorithm>
#include <array>
#include <vector>

namespace surely {
namespace {

constexpr std::size_t longest_quoted = 60;

/// Edits from one word to the other, where swapping two neighbours is one edit.
std::size_t edit_distance(std::string_view from, std::string_view to) {
    const std::size_t width = to.size() + 1;
    std::vector<std::size_t> edits((from.size() + 1) * width);
    for (std::size_t row = 0; row <= from.size(); ++row) {
        for (std::size_t column = 0; column < width; ++column) {
            const std::size_t cell = row * width + column;
            if (row == 0 || column == 0) {
                edits[cell] = row + column;
                continue;
            }
            edits[cell] = std::min({edits[cell - 1] + 1, edits[cell - width] + 1,
                                    edits[cell - width - 1] + (from[row - 1] == to[column - 1] ? 0 : 1)});
            if (row > 1 && column > 1 && from[row - 1] == to[column - 2] && from[row - 2] == to[column - 1]) {
                edits[cell] = std::min(edits[cell], edits[cell - 2 * width - 2] + 1);
            }
        }
    }
    return edits.back();
}

} // namespace

std::size_t leading_space(std::string_view text) {
    if (text.empty()) {
        return 0;
    }
    if (const char first = text.front(); static_cast<unsigned char>(first) < 0x80) {
        return first == ' ' || first == '\t' || first == '\n' || first == '\r' ? 1 : 0;
    }
    for (const std::string_view space : {"\u00A0", "\u2007", "\u2009", "\u202F", "\u200B", "\u3000", "\uFEFF"}) {
        if (text.starts_with(space)) {
            return space.size();
        }
    }
    return 0;
}

std::string_view trimmed(std::string_view text) {
    while (const std::size_t size = leading_space(text)) {
        text.remove_prefix(size);
    }
    while (!text.empty()) {
        std::size_t last = text.size() - 1;
        while (last > 0 && !starts_character(text[last])) {
            --last;
        }
        if (leading_space(text.substr(last)) == 0) {
            break;
        }
        text = text.substr(0, last);
    }
    return text;
}

std::string lowered(std::string_view text) {
    std::string result(text);
    for (char& byte : result) {
        byte = is_letter(byte) ? static_cast<char>(byte | 0x20) : byte;
    }
    return result;
}

std::string folded(std::string_view text) {
    std::string kept;
    while (!text.empty()) {
        const std::size_t space = leading_space(text);
        if (space == 0 && text.front() != '-' && text.front() != '_') {
            kept += text.front();
        }
        text.remove_prefix(std::max<std::size_t>(space, 1));
    }
    return lowered(kept);
}

std::string_view nearest_word(std::string_view word, std::span<const std::string_view> candidates) {
    constexpr std::size_t most_candidates = 2000;
    if (word.size() > longest_quoted) {
        return {};
    }
    const std::string wanted = folded(word);
    std::string_view nearest;
    std::size_t least = wanted.size() / 3 + 1;
    for (const std::string_view candidate : candidates.first(std::min(candidates.size(), most_candidates))) {
        const std::string known = folded(candidate.substr(0, 2 * longest_quoted));
        const bool shortened =
            std::min(wanted.size(), known.size()) >= 4 && (known.starts_with(wanted) || wanted.starts_with(known));
        const std::size_t distance = edit_distance(wanted, known);
        if (distance < least) {
            nearest = candidate;
            least = distance;
        } else if (shortened && nearest.empty()) {
            nearest = candidate;
        }
    }
    return nearest;
}

std::string in_quotes(std::string_view text) {
    std::size_t end = std::min(text.size(), longest_quoted);
    while (end < text.size() && !starts_character(text[end])) {
        ++end;
    }
    return "'" + std::string(text.substr(0, end)) + (end < text.size() ? "...'" : "'");
}

std::string alternatives(std::span<const std::string_view> words) {
    std::string list;
    for (std::size_t index = 0; index < words.size(); ++index) {
        list += index == 0 ? "" : index + 1 == words.size() ? " or " : ", ";
        list += words[index];
    }
    return list;
}

} // namespace surely
