#include "models/editing/operation.hpp"

#include "models/spelling.hpp"

#include <algorithm>
#include <set>

namespace surely::editing {
namespace {

/// Equal for two keys that set the same thing.
std::string slot_of(std::string_view key) {
    const std::string name = folded(key);
    return name == "rate" ? "period" : name;
}

bool matches(const Node& key, const Step& step) {
    return key.text == step.text || (step.kind == Step::Kind::key && slot_of(key.text) == slot_of(step.text));
}

std::size_t position_in(const Node& parent, const Member& member) {
    return static_cast<std::size_t>(member.value - parent.items.data());
}

} // namespace

std::optional<Member> find_member(const Node& parent, const Step& step) {
    std::optional<Member> found;
    if (step.kind == Step::Kind::index) {
        if (parent.kind == Node::Kind::list && step.index < parent.items.size()) {
            found = Member{nullptr, &parent.items[step.index], &parent};
        }
    } else if (parent.kind == Node::Kind::map) {
        yaml::visit_members(parent, [&](const Node& key, const Node& value, const Node& owner) {
            if (!found && matches(key, step)) {
                found = Member{&key, &value, &owner};
            }
        });
    }
    return found;
}

bool inherits(const Node& map, const Step& step) {
    bool found = false;
    if (map.kind == Node::Kind::map) {
        yaml::visit_members(map, [&](const Node& key, const Node& /*value*/, const Node& owner) {
            found = found || (&owner != &map && matches(key, step));
        });
    }
    return found;
}

std::vector<Member> members_of(const Node& map) {
    std::vector<Member> members;
    std::set<std::string> slots;
    yaml::visit_members(map, [&](const Node& key, const Node& value, const Node& owner) {
        if (&owner != &map && slots.empty()) {
            std::ranges::for_each(members, [&](const Member& member) { slots.insert(slot_of(member.key->text)); });
        }
        if (&owner == &map || slots.insert(slot_of(key.text)).second) {
            members.push_back({&key, &value, &owner});
        }
    });
    return members;
}

const Node* node_at(const Node& root, std::span<const Step> path) {
    const Node* node = &root;
    for (const Step& step : path) {
        const std::optional<Member> member = find_member(*node, step);
        if (!member) {
            return nullptr;
        }
        node = &yaml::resolved(*member->value);
    }
    return node;
}

Node meaning_of(const Node& node) {
    const Node& source = yaml::resolved(node);
    Node meaning{.kind = source.kind, .quoted = source.quoted, .text = source.text};
    meaning.items.reserve(source.items.size());
    if (source.kind == Node::Kind::map) {
        for (const Member& member : members_of(source)) {
            meaning.items.push_back(meaning_of(*member.key));
            meaning.items.push_back(meaning_of(*member.value));
        }
    } else {
        std::ranges::transform(source.items, std::back_inserter(meaning.items), meaning_of);
    }
    return meaning;
}

bool same_meaning(const Node& left, const Node& right) {
    if (left.kind != right.kind || left.text != right.text || left.items.size() != right.items.size()) {
        return false;
    }
    if (left.kind != Node::Kind::map) {
        return std::ranges::equal(left.items, right.items, same_meaning);
    }
    const auto sorted_keys = [](const Node& map) {
        std::vector<const Node*> keys;
        for (std::size_t index = 0; index < map.items.size(); index += 2) {
            keys.push_back(&map.items[index]);
        }
        std::ranges::stable_sort(keys, {}, &Node::text);
        return keys;
    };
    return std::ranges::equal(sorted_keys(left), sorted_keys(right), [](const Node* one, const Node* other) {
        return one->text == other->text && same_meaning(one[1], other[1]);
    });
}

void apply_to_meaning(Node& root, const Operation& operation) {
    Node* parent = &root;
    for (const Step& step : std::span(operation.path).first(operation.path.size() - 1)) {
        parent = &parent->items[position_in(*parent, find_member(*parent, step).value())];
    }
    const Step& last = operation.path.back();
    const std::optional<Member> member = find_member(*parent, last);
    if (!member) {
        if (last.kind != Step::Kind::index) {
            parent->items.push_back(yaml::scalar(operation.new_key.empty() ? last.text : operation.new_key));
        }
        parent->items.push_back(meaning_of(operation.value));
        return;
    }
    const auto value = parent->items.begin() + static_cast<std::ptrdiff_t>(position_in(*parent, *member));
    if (!operation.new_key.empty()) {
        value[-1].text = operation.new_key;
    }
    if (operation.kind == Operation::Kind::put) {
        *value = meaning_of(operation.value);
    } else if (operation.kind == Operation::Kind::repeat) {
        parent->items.insert(value, Node(*value));
    } else if (operation.kind == Operation::Kind::erase) {
        parent->items.erase(member->key != nullptr ? value - 1 : value, value + 1);
    }
}

} // namespace surely::editing
