#pragma once

#include "models/model.hpp"

#include <cstdint>
#include <deque>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace surely::yaml {

/// A value of a YAML file. Importers and the editor build them too.
struct Node {
    enum class Kind : std::uint8_t { empty, scalar, list, map, alias };

    Kind kind = Kind::empty;
    bool flow = false;        ///< a list or a map in brackets
    bool quoted = false;      ///< a scalar that is, or is to be, in quotes
    std::uint32_t anchor = 0; ///< the number of the anchor that it carries, or 0
    std::uint32_t begin = 0;  ///< byte offset of the value, or of the anchor or tag before it
    Location location{};
    std::string text{};        ///< of a scalar; an alias has its anchor's name
    std::vector<Node> items{}; ///< a map's keys and values alternate
    const Node* target = nullptr;
};

struct Document {
    Node root{};
    std::deque<Node> anchored{}; ///< what aliases point at

    Document() = default;
    Document(Document&&) = default;
    Document& operator=(Document&&) = default;
};

/// Reads the one document of a UTF-8 text within the limits of limits.hpp. Throws TextError.
Document parse(std::string_view text);

inline const Node& resolved(const Node& node) {
    return node.kind == Node::Kind::alias ? *node.target : node;
}

inline bool is_merge_key(const Node& key) {
    return key.text == "<<" && !key.quoted;
}

/// Whether the node, or anything in it, carries an anchor.
bool holds_anchor(const Node& node);

/// Called with a key, its value and the map in which the two are written.
using MemberVisitor = std::function<void(const Node& key, const Node& value, const Node& owner)>;

/// Visits a map's own keys, then those that it merges, in falling precedence. Throws TextError for a bad merge.
void visit_members(const Node& map, const MemberVisitor& visit);

Node scalar(std::string text, Location location = {});

/// A scalar that is text, whatever it looks like: other YAML readers would take `no` or `1e3` for something else.
Node text_scalar(std::string text, Location location = {});

Node collection(Node::Kind kind, Location location = {});

void add_member(Node& map, std::string key, Node value);

} // namespace surely::yaml
