#include "models/encoding.hpp"

#include "models/failure.hpp"

#include <fmt/core.h>

#include <iconv.h>

#include <algorithm>
#include <array>
#include <optional>

namespace surely {
namespace {

using namespace std::string_view_literals;

struct NamedForm {
    Encoding::Form form;
    const char* name;
    std::string_view mark;
};

// The mark of UTF-16LE begins that of UTF-32LE, so the longer comes first.
constexpr std::array<NamedForm, 6> named_forms{{
    {Encoding::Form::utf8, "UTF-8", "\xEF\xBB\xBF"},
    {Encoding::Form::utf32_le, "UTF-32LE", "\xFF\xFE\0\0"sv},
    {Encoding::Form::utf32_be, "UTF-32BE", "\0\0\xFE\xFF"sv},
    {Encoding::Form::utf16_le, "UTF-16LE", "\xFF\xFE"},
    {Encoding::Form::utf16_be, "UTF-16BE", "\xFE\xFF"},
    {Encoding::Form::windows_1252, "WINDOWS-1252", ""},
}};

const NamedForm& named(Encoding::Form form) {
    return *std::ranges::find(named_forms, form, &NamedForm::form);
}

std::optional<std::string> converted(std::string_view bytes, const char* from, const char* to) {
    const iconv_t converter = ::iconv_open(to, from);
    if (reinterpret_cast<std::intptr_t>(converter) == -1) {
        throw Failure(fmt::format("this system cannot convert {} to {}; save the file as UTF-8", from, to));
    }
    std::string result(4 * bytes.size(), '\0');
    char* input = const_cast<char*>(bytes.data()); // iconv only reads it
    char* output = result.data();
    std::size_t input_left = bytes.size();
    std::size_t output_left = result.size();
    ::iconv(converter, &input, &input_left, &output, &output_left);
    ::iconv_close(converter);
    result.resize(result.size() - output_left);
    return input_left == 0 ? std::optional(std::move(result)) : std::nullopt;
}

Encoding encoding_of(std::string_view bytes) {
    for (const NamedForm& candidate : named_forms) {
        if (!candidate.mark.empty() && bytes.starts_with(candidate.mark)) {
            return {candidate.form, true};
        }
    }
    if (bytes.size() >= 2 && (bytes[0] == 0) != (bytes[1] == 0)) {
        return {bytes[0] == 0 ? Encoding::Form::utf16_be : Encoding::Form::utf16_le, false};
    }
    return {is_utf8(bytes) ? Encoding::Form::utf8 : Encoding::Form::windows_1252, false};
}

} // namespace

bool is_utf8(std::string_view bytes) {
    constexpr std::array<unsigned, 4> least_code{0, 0x80, 0x800, 0x10000};
    for (std::size_t at = 0; at < bytes.size();) {
        const auto lead = static_cast<unsigned char>(bytes[at++]);
        if (lead < 0x80) {
            continue;
        }
        const unsigned following = lead >= 0xF0 ? 3 : lead >= 0xE0 ? 2 : 1;
        if (lead < 0xC2 || lead > 0xF4 || bytes.size() - at < following) {
            return false;
        }
        unsigned code = lead & (0x3FU >> following);
        for (const std::size_t end = at + following; at < end; ++at) {
            if (starts_character(bytes[at])) {
                return false;
            }
            code = code << 6 | (static_cast<unsigned char>(bytes[at]) & 0x3FU);
        }
        if (code < least_code.at(following) || code > 0x10FFFF || (code >= 0xD800 && code < 0xE000)) {
            return false;
        }
    }
    return true;
}

DecodedText decode_text(std::string_view bytes) {
    if (bytes.starts_with("PK\3\4") || bytes.starts_with("\xD0\xCF\x11\xE0")) {
        throw Failure("this is a workbook or an archive, not text; save the sheet as CSV");
    }
    const Encoding encoding = encoding_of(bytes);
    const NamedForm& form = named(encoding.form);
    while (encoding.byte_order_mark && bytes.starts_with(form.mark)) {
        bytes.remove_prefix(form.mark.size());
    }
    std::optional<std::string> text;
    if (encoding.form != Encoding::Form::utf8) {
        text = converted(bytes, form.name, "UTF-8");
    } else if (!encoding.byte_order_mark || is_utf8(bytes)) {
        text = bytes;
    }
    if (!text || text->find('\0') != std::string::npos) {
        throw Failure(encoding.byte_order_mark
                          ? fmt::format("the file is marked as {} but is not; save it as UTF-8", form.name)
                          : "this is not text in UTF-8, UTF-16 or Windows-1252; save it as UTF-8");
    }
    return {std::move(*text), encoding};
}

std::string encode_text(std::string_view text, Encoding encoding) {
    const NamedForm& form = named(encoding.form);
    const std::optional<std::string> bytes =
        encoding.form == Encoding::Form::utf8 ? std::string(text) : converted(text, "UTF-8", form.name);
    if (!bytes) {
        throw Failure(fmt::format("the new text has a character that the file's encoding, {}, lacks; "
                                  "convert the file to UTF-8 first",
                                  form.name));
    }
    return std::string(encoding.byte_order_mark ? form.mark : "") + *bytes;
}

} // namespace surely
