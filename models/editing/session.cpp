#include "models/editing/session.hpp"

#include "models/editing/unshare.hpp"
#include "models/text_error.hpp"

#include <algorithm>

namespace surely::editing {
namespace {

[[noreturn]] void refuse_edit() {
    throw Failure("this change cannot be made safely in the way the model is written; make it in a text editor");
}

std::span<const Step> parent_path(const Operation& operation) {
    return std::span(operation.path).first(operation.path.size() - 1);
}

void fit_to_what_exists(const Node& root, Operation& operation) {
    while (operation.path.size() > 1) {
        const Node* parent = node_at(root, parent_path(operation));
        const Step& last = operation.path.back();
        if (operation.kind == Operation::Kind::put && (parent == nullptr || parent->kind == Node::Kind::empty)) {
            Node wrapper = yaml::collection(last.kind == Step::Kind::index ? Node::Kind::list : Node::Kind::map);
            if (last.kind != Step::Kind::index) {
                wrapper.items.push_back(yaml::text_scalar(operation.new_key.empty() ? last.text : operation.new_key));
            }
            wrapper.items.push_back(std::move(operation.value));
            operation.value = std::move(wrapper);
            operation.new_key.clear();
        } else if (operation.kind != Operation::Kind::erase ||
                   parent_path(operation).back().kind == Step::Kind::index ||
                   (parent->kind == Node::Kind::map ? members_of(*parent).size() : parent->items.size()) > 1) {
            return;
        }
        operation.path.pop_back();
    }
}

/// Whether it leaves all other operations' paths and splices as they are.
bool can_wait(const Node& root, const Operation& operation) {
    const Node* parent = node_at(root, parent_path(operation));
    return operation.kind == Operation::Kind::put && operation.path.size() > 1 &&
           operation.path.back().kind == Step::Kind::key && operation.value.kind != Node::Kind::list &&
           parent != nullptr && !parent->items.empty();
}

} // namespace

const Node* Session::find(const Path& path) {
    for (Path above = path; !above.empty(); above.pop_back()) {
        if (waiting_paths_.contains(above)) {
            flush();
        }
    }
    return node_at(document_.root, path);
}

void Session::apply(Operation operation) {
    if (find(operation.path) == nullptr && operation.kind != Operation::Kind::put) {
        return;
    }
    const bool waits = can_wait(document_.root, operation);
    if (!waits || !unshare(text_, document_.root, operation).empty()) {
        flush();
    }
    fit_to_what_exists(document_.root, operation);
    constexpr int most_rounds = 100;
    for (int round = 0;; ++round) {
        std::vector<Splice> splices = unshare(text_, document_.root, operation);
        if (splices.empty()) {
            break;
        }
        if (round == most_rounds) {
            refuse_edit();
        }
        commit(std::move(splices), meaning_of(document_.root));
    }
    waiting_paths_.insert(operation.path);
    waiting_.push_back(std::move(operation));
    if (!waits) {
        flush();
    }
}

const std::string& Session::text() {
    flush();
    return text_;
}

void Session::flush() {
    if (waiting_.empty()) {
        return;
    }
    Node intended = meaning_of(document_.root);
    std::vector<Splice> splices;
    for (const Operation& operation : waiting_) {
        apply_to_meaning(intended, operation);
        std::ranges::move(splices_for(text_, document_.root, operation), std::back_inserter(splices));
    }
    waiting_.clear();
    waiting_paths_.clear();
    commit(std::move(splices), intended);
}

void Session::commit(std::vector<Splice> splices, const Node& intended) {
    text_ = spliced(text_, std::move(splices));
    try {
        document_ = yaml::parse(text_);
    } catch (const TextError&) {
        refuse_edit();
    }
    if (!same_meaning(meaning_of(document_.root), intended)) {
        refuse_edit();
    }
}

} // namespace surely::editing
