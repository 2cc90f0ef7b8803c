#include "models/yaml/node.hpp"

#include "models/spelling.hpp"
#include "models/text_error.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <span>

namespace surely::yaml {

bool holds_anchor(const Node& node) {
    return node.anchor != 0 || std::ranges::any_of(node.items, holds_anchor);
}

void visit_members(const Node& map, const MemberVisitor& visit) {
    const Node* merge_key = nullptr;
    for (std::size_t index = 0; index + 1 < map.items.size(); index += 2) {
        const Node& key = map.items[index];
        if (!is_merge_key(key)) {
            visit(resolved(key), map.items[index + 1], map);
        } else if (merge_key == nullptr) {
            merge_key = &key;
        } else {
            throw TextError(key.location,
                            fmt::format("'<<' is given twice, on line {} and on line {}", merge_key->location.line,
                                        key.location.line),
                            "merge both in one list, the stronger first: `<<: [*one, *other]`");
        }
    }
    if (merge_key == nullptr) {
        return;
    }
    const Node& merged = resolved(merge_key[1]);
    for (const Node& source : merged.kind == Node::Kind::list ? std::span(merged.items) : std::span(&merged, 1)) {
        if (resolved(source).kind != Node::Kind::map) {
            throw TextError(merge_key->location, "'<<' can only merge maps",
                            "write `<<: *name`, where `&name` marks a map");
        }
        visit_members(resolved(source), visit);
    }
}

Node scalar(std::string text, Location location) {
    return {.kind = Node::Kind::scalar, .location = location, .text = std::move(text)};
}

Node text_scalar(std::string text, Location location) {
    constexpr std::array<std::string_view, 9> keywords{"null", "true", "false", "yes", "no", "on", "off", "y", "n"};
    Node node = scalar(std::move(text), location);
    const char first = node.text.empty() ? '.' : node.text.front();
    node.quoted = is_digit(first) || first == '.' || first == '+' || first == '-' || first == '<' ||
                  std::ranges::count(keywords, lowered(node.text)) > 0;
    return node;
}

Node collection(Node::Kind kind, Location location) {
    return {.kind = kind, .location = location};
}

void add_member(Node& map, std::string key, Node value) {
    map.items.push_back(scalar(std::move(key), value.location));
    map.items.push_back(std::move(value));
}

} // namespace surely::yaml
