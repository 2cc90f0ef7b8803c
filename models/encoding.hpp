#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace surely {

struct Encoding {
    enum class Form : std::uint8_t { utf8, utf16_le, utf16_be, utf32_le, utf32_be, windows_1252 };
    Form form = Form::utf8;
    bool byte_order_mark = false;
    friend bool operator==(Encoding, Encoding) = default;
};

struct DecodedText {
    std::string text{}; ///< valid UTF-8 without a byte-order mark; line ends are as in the file
    Encoding encoding{};
};

/// Tells the encoding by its mark or its zero bytes; what is not UTF-8 either is taken as Windows-1252.
/// Throws Failure for bytes that are not text.
DecodedText decode_text(std::string_view bytes);

/// The inverse of decode_text. Throws Failure for a character that the encoding lacks.
std::string encode_text(std::string_view text, Encoding encoding);

bool is_utf8(std::string_view bytes);

/// Whether `byte` is the first of a UTF-8 character.
constexpr bool starts_character(char byte) {
    return (static_cast<unsigned char>(byte) & 0xC0U) != 0x80U;
}

} // namespace surely
