#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>

namespace surely {

constexpr bool is_digit(char byte) {
    return byte >= '0' && byte <= '9';
}

/// Of the ASCII alphabet, whatever the locale.
constexpr bool is_letter(char byte) {
    return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z');
}

/// The size in bytes of the white space that `text` begins with, no-break and thin spaces included; else 0.
std::size_t leading_space(std::string_view text);

std::string_view trimmed(std::string_view text);

/// Lower case in ASCII.
std::string lowered(std::string_view text);

/// What counts in a key or a word: lower case, without spaces, `-` and `_`.
std::string folded(std::string_view text);

/// The candidate that `word` is most likely a slip for, or nothing.
std::string_view nearest_word(std::string_view word, std::span<const std::string_view> candidates);

/// A user's text for a message: in single quotes, and cut if it is long.
std::string in_quotes(std::string_view text);

/// "a, b or c".
std::string alternatives(std::span<const std::string_view> words);

} // namespace surely
