#include "models/yaml/extent.hpp"

#include "models/spelling.hpp"

#include <algorithm>

namespace surely::yaml {
namespace {

std::size_t property_end(std::string_view text, std::size_t at) {
    while (at < text.size() && leading_space(text.substr(at)) == 0 &&
           std::string_view(",[]{}").find(text[at]) == std::string_view::npos) {
        ++at;
    }
    return at;
}

/// Only white space differs between an unquoted scalar and its text, so the other bytes are counted off.
std::size_t unquoted_end(std::string_view text, std::size_t at, std::string_view value) {
    while (!value.empty() && at < text.size()) {
        const std::size_t in_value = leading_space(value);
        const std::size_t in_text = leading_space(text.substr(at));
        value.remove_prefix(in_value > 0 ? in_value : in_text > 0 ? 0 : 1);
        at += in_value > 0 ? 0 : std::max<std::size_t>(in_text, 1);
    }
    return at;
}

std::size_t scalar_end(std::string_view text, const Node& node) {
    const std::size_t begin = content_begin(text, node);
    const char first = begin < text.size() ? text[begin] : ' ';
    if (first == '"' || first == '\'') {
        return std::min(quoted_end(text, begin), text.size());
    }
    return unquoted_end(text, first == '|' || first == '>' ? line_end(text, begin) : begin, node.text);
}

} // namespace

std::size_t next_token(std::string_view text, std::size_t at) {
    while (at < text.size()) {
        if (text[at] == '#') {
            at = line_end(text, at);
        } else if (const std::size_t space = leading_space(text.substr(at))) {
            at += space;
        } else {
            return at;
        }
    }
    return text.size();
}

std::size_t content_begin(std::string_view text, const Node& node) {
    // What stands before a block map's first key may be that key's anchor, not the map's.
    if (node.kind == Node::Kind::map && !node.flow && !node.items.empty()) {
        return node.items.front().begin;
    }
    std::size_t at = node.begin;
    while (at < text.size() && (text[at] == '&' || text[at] == '!')) {
        at = next_token(text, property_end(text, at));
    }
    return at;
}

std::size_t quoted_end(std::string_view text, std::size_t open) {
    const char quote = text[open];
    for (std::size_t at = open + 1; at < text.size(); ++at) {
        if (quote == '"' ? text[at] == '\\' : text.substr(at, 2) == "''") {
            ++at;
        } else if (text[at] == quote) {
            return at + 1;
        }
    }
    return std::string_view::npos;
}

std::size_t entry_end(std::string_view text, const Node& parent, std::size_t index) {
    const bool is_map = parent.kind == Node::Kind::map;
    const Node& value = parent.items.at(is_map ? 2 * index + 1 : index);
    if (!is_map || value.kind != Node::Kind::empty) {
        return end_of(text, value);
    }
    const std::size_t key_end = end_of(text, parent.items[2 * index]);
    const std::size_t colon = next_token(text, key_end);
    return text.substr(colon).starts_with(':') ? colon + 1 : key_end;
}

std::size_t end_of(std::string_view text, const Node& node) {
    if (node.kind == Node::Kind::empty) {
        return node.begin;
    }
    if (node.kind == Node::Kind::alias) {
        return property_end(text, node.begin);
    }
    if (node.kind == Node::Kind::scalar) {
        return scalar_end(text, node);
    }
    const std::size_t entries = node.items.size() / (node.kind == Node::Kind::map ? 2 : 1);
    const std::size_t inside = entries == 0 ? content_begin(text, node) + 1 : entry_end(text, node, entries - 1);
    if (!node.flow) {
        return std::min(inside, text.size());
    }
    std::size_t at = next_token(text, inside);
    while (at < text.size() && text[at] == ',') {
        at = next_token(text, at + 1);
    }
    return std::min(at + 1, text.size());
}

std::size_t line_begin(std::string_view text, std::size_t at) {
    return text.substr(0, at).find_last_of("\r\n") + 1;
}

std::size_t line_end(std::string_view text, std::size_t at) {
    // find_first_of would call memchr for each byte.
    while (at < text.size() && text[at] != '\n' && text[at] != '\r') {
        ++at;
    }
    return std::min(at, text.size());
}

std::size_t next_line(std::string_view text, std::size_t at) {
    const std::size_t end = line_end(text, at);
    return std::min(end + (text.substr(end, 2) == "\r\n" ? 2 : 1), text.size());
}

} // namespace surely::yaml
