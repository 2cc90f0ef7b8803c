#include "models/editing/unshare.hpp"

#include <set>

namespace surely::editing {
namespace {

/// An alias, and the map that it is merged into, if it is.
struct AliasUse {
    const Node* alias;
    const Node* merged_into;
};

void find_uses(const Node& node, const std::set<std::uint32_t>& anchors, const Node* merged_into,
               std::vector<AliasUse>& uses) {
    if (node.kind == Node::Kind::alias && anchors.contains(node.target->anchor)) {
        uses.push_back({&node, merged_into});
    }
    for (std::size_t index = 0; index < node.items.size(); ++index) {
        const bool is_merge =
            node.kind == Node::Kind::map && index % 2 == 1 && yaml::is_merge_key(node.items[index - 1]);
        find_uses(node.items[index], anchors,
                  is_merge                        ? &node
                  : node.kind == Node::Kind::list ? merged_into
                                                  : nullptr,
                  uses);
    }
}

void find_anchors(const Node& node, std::set<std::uint32_t>& anchors) {
    if (node.anchor != 0) {
        anchors.insert(node.anchor);
    }
    for (const Node& item : node.items) {
        find_anchors(item, anchors);
    }
}

/// Frees the users of `anchors`. Where only one key of an anchored map is to change, a map that merges it keeps the
/// merge, and just gets that key for itself.
std::vector<Splice> release(std::string_view text, const Node& root, const std::set<std::uint32_t>& anchors,
                            const Step* only_key) {
    std::vector<AliasUse> uses;
    if (!anchors.empty()) {
        find_uses(root, anchors, nullptr, uses);
    }
    std::vector<Splice> splices;
    for (const auto& [alias, user] : uses) {
        const std::optional<Member> kept =
            user != nullptr && only_key != nullptr ? find_member(*user, *only_key) : std::nullopt;
        if (user == nullptr) {
            splices.push_back(expand_alias(text, *alias));
        } else if (!kept) {
            splices.push_back(dissolve_merge(text, *user));
        } else if (kept->owner != user) {
            splices.push_back(add_key(text, *user, *kept->key, *kept->value));
        }
    }
    return splices;
}

} // namespace

std::vector<Splice> unshare(std::string_view text, const Node& root, const Operation& operation) {
    const Node* node = &root;
    const bool takes_key_away = operation.kind == Operation::Kind::erase || operation.kind == Operation::Kind::rename;
    for (const Step& step : operation.path) {
        const bool is_last = &step == &operation.path.back();
        if (node->kind == Node::Kind::alias) {
            return {expand_alias(text, *node)};
        }
        if (node->anchor != 0) {
            const bool renames = is_last && operation.kind == Operation::Kind::rename;
            if (std::vector<Splice> splices = release(text, root, {node->anchor}, renames ? nullptr : &step);
                !splices.empty()) {
                return splices;
            }
        }
        if (is_last && takes_key_away && inherits(*node, step)) {
            return {dissolve_merge(text, *node)};
        }
        const std::optional<Member> member = find_member(*node, step);
        if (!member || (is_last && member->owner != node)) {
            return {};
        }
        if (member->owner != node) {
            return {add_key(text, *node, *member->key, *member->value)};
        }
        node = member->value;
    }
    std::set<std::uint32_t> doomed;
    if (operation.kind == Operation::Kind::put || operation.kind == Operation::Kind::erase) {
        find_anchors(*node, doomed);
    }
    return release(text, root, doomed, nullptr);
}

} // namespace surely::editing
