#include "models/yaml/write.hpp"

#include "models/spelling.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace surely::yaml {
namespace {

bool can_stand_plain(std::string_view text) {
    for (std::size_t at = 0; at < text.size(); ++at) {
        const char byte = text[at];
        const bool is_plain = is_letter(byte) || is_digit(byte) || static_cast<unsigned char>(byte) >= 0x80 ||
                              std::string_view(at == 0 ? "_./+-" : "_./+- %()$").find(byte) != std::string_view::npos;
        if (!is_plain || (byte != ' ' && leading_space(text.substr(at)) > 0)) {
            return false;
        }
    }
    return !text.empty() && text.back() != ' ' && (text.front() != '-' || (text.size() > 1 && is_digit(text[1])));
}

std::string scalar_text(const Node& node) {
    if (is_merge_key(node) || (!node.quoted && can_stand_plain(node.text))) {
        return node.text;
    }
    const std::string_view text = node.text;
    std::string out = "\"";
    for (std::size_t at = 0; at < text.size(); ++at) {
        const auto byte = static_cast<unsigned char>(text[at]);
        if (byte < ' ' || byte == 0x7F) {
            out += byte == '\n' ? "\\n" : fmt::format("\\x{:02x}", byte);
        } else if (const std::size_t space = leading_space(text.substr(at)); space > 1) {
            // Written as itself, a no-break space would be read as a plain one.
            unsigned code = byte & (0x7FU >> space);
            for (const std::size_t last = at + space - 1; at < last;) {
                code = code << 6 | (static_cast<unsigned char>(text[++at]) & 0x3FU);
            }
            out += fmt::format("\\u{:04x}", code);
        } else {
            out += byte == '"' || byte == '\\' ? "\\" : "";
            out += text[at];
        }
    }
    return out + '"';
}

} // namespace

std::string inline_text(const Node& node) {
    const Node& value = resolved(node);
    if (value.kind == Node::Kind::empty || value.kind == Node::Kind::scalar) {
        return value.kind == Node::Kind::empty ? "" : scalar_text(value);
    }
    const bool is_map = value.kind == Node::Kind::map;
    std::string out = is_map ? "{" : "[";
    for (std::size_t index = 0; index < value.items.size(); ++index) {
        out += index == 0 ? "" : is_map && index % 2 == 1 ? ": " : ", ";
        out += inline_text(value.items[index]);
    }
    return out + (is_map ? '}' : ']');
}

std::string block_text(const Node& map, std::size_t indent) {
    const std::string margin(indent, ' ');
    std::string out;
    visit_members(map, [&](const Node& key, const Node& value, const Node& /*owner*/) {
        out += margin + inline_text(key);
        if (value.items.empty() || (value.kind == Node::Kind::list && value.items.front().kind == Node::Kind::scalar)) {
            out += ": " + inline_text(value) + "\n";
        } else if (value.kind == Node::Kind::map) {
            out += ":\n" + block_text(value, indent + 2);
        } else {
            out += ":\n";
            for (const Node& item : value.items) {
                out += margin + "  - " + inline_text(item) + "\n";
            }
        }
    });
    return out;
}

} // namespace surely::yaml
