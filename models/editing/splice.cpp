#include "models/editing/splice.hpp"

#include "models/encoding.hpp"
#include "models/spelling.hpp"
#include "models/yaml/extent.hpp"
#include "models/yaml/write.hpp"

#include <algorithm>

namespace surely::editing {
namespace {

using yaml::content_begin;
using yaml::end_of;
using yaml::inline_text;
using yaml::line_begin;
using yaml::line_end;
using yaml::next_line;
using yaml::next_token;

std::size_t column_at(std::string_view text, std::size_t at) {
    const std::size_t begin = line_begin(text, at);
    return static_cast<std::size_t>(std::ranges::count_if(text.substr(begin, at - begin), starts_character));
}

std::string new_line_at(std::string_view text, std::size_t at) {
    return "\n" + std::string(column_at(text, at), ' ');
}

bool begins_line(std::string_view text, std::size_t at) {
    const std::size_t begin = line_begin(text, at);
    return trimmed(text.substr(begin, at - begin)).empty();
}

/// A list's or a map's entries as stretches of text. That of a block list begins at its dash.
class EntrySpans {
public:
    EntrySpans(std::string_view text, const Node& parent)
        : text_(text), parent_(parent), width_(parent.kind == Node::Kind::map ? 2 : 1) {}

    [[nodiscard]] std::size_t size() const { return parent_.items.size() / width_; }

    [[nodiscard]] std::size_t index_of(const Node& item) const {
        return static_cast<std::size_t>(&item - parent_.items.data()) / width_;
    }

    [[nodiscard]] std::size_t begin(std::size_t index) const {
        if (parent_.flow || width_ == 2) {
            return parent_.items[index * width_].begin;
        }
        return index == 0 ? content_begin(text_, parent_) : next_token(text_, end(index - 1));
    }

    [[nodiscard]] std::size_t end(std::size_t index) const { return yaml::entry_end(text_, parent_, index); }

    /// Puts `entry` after the entry at `index`.
    [[nodiscard]] Splice insert_after(std::size_t index, const std::string& entry) const {
        const std::size_t first = begin(index);
        if (parent_.flow) {
            return {end(index), end(index),
                    "," + (begins_line(text_, first) ? new_line_at(text_, first) : " ") + entry};
        }
        const std::size_t at = line_end(text_, end(index));
        return {at, at, new_line_at(text_, first) + entry};
    }

    [[nodiscard]] Splice append(const std::string& entry) const {
        const std::size_t inside = content_begin(text_, parent_) + 1;
        return size() == 0 ? Splice{inside, inside, entry} : insert_after(size() - 1, entry);
    }

    [[nodiscard]] Splice erase(std::size_t index) const {
        const std::size_t first = begin(index);
        std::size_t last = end(index);
        if (!parent_.flow && size() == 1) {
            return {first, last, width_ == 2 ? "{}" : "[]"};
        }
        if (const std::size_t after = next_token(text_, last); parent_.flow && text_.substr(after).starts_with(',')) {
            last = after + 1;
        }
        const std::size_t next = next_token(text_, last);
        const std::size_t stop = line_end(text_, last);
        if (next < stop && index + 1 < size()) {
            return {first, next};
        }
        if (next >= stop && begins_line(text_, first)) {
            return stop < text_.size()
                       ? Splice{line_begin(text_, first), next_line(text_, last)}
                       : Splice{text_.substr(0, line_begin(text_, first)).find_last_not_of("\r\n") + 1, stop};
        }
        if (!parent_.flow) {
            return {first, std::min(text_.find_first_not_of(' ', next_line(text_, last)), text_.size())};
        }
        const bool follows_on_line = index > 0 && line_end(text_, end(index - 1)) > first;
        return follows_on_line ? Splice{end(index - 1), end(index)} : Splice{first, last};
    }

private:
    std::string_view text_;
    const Node& parent_;
    std::size_t width_;
};

std::string member_text(const Node& key, const Node& value) {
    return inline_text(key) + ": " + inline_text(meaning_of(value));
}

/// A map in block style whose first line goes where a line is already indented to `column`.
std::string hanging_block(const Node& map, std::size_t column) {
    const std::string lines = yaml::block_text(map, column);
    return lines.substr(column, lines.size() - column - 1);
}

Splice replace_value(std::string_view text, const Member& member, Node value) {
    const Node& old = *member.value;
    if (old.kind == Node::Kind::empty || (!old.flow && !old.items.empty())) {
        const std::size_t colon = next_token(text, end_of(text, *member.key));
        return {colon + 1, old.items.empty() ? colon + 1 : end_of(text, old), " " + inline_text(value)};
    }
    const std::size_t begin = content_begin(text, old);
    if (text[begin] == '\'' && value.kind == Node::Kind::scalar &&
        inline_text(yaml::scalar(value.text)) == value.text) {
        return {begin, end_of(text, old), "'" + value.text + "'"};
    }
    value.quoted = value.quoted || text[begin] == '"';
    return {begin, end_of(text, old), inline_text(value)};
}

Splice add_item(std::string_view text, const Node& list, const Node& item) {
    const EntrySpans spans(text, list);
    if (list.flow) {
        return spans.append(inline_text(item));
    }
    const Node& last = list.items.back();
    const std::size_t column = column_at(text, spans.begin(0)) + 2;
    return spans.append("- " +
                        (last.kind == Node::Kind::map && !last.flow ? hanging_block(item, column) : inline_text(item)));
}

Splice repeat_item(std::string_view text, const Node& list, const Node& item) {
    const EntrySpans spans(text, list);
    const std::size_t index = spans.index_of(item);
    // A second anchor of one name would capture the aliases below it.
    if (yaml::holds_anchor(item)) {
        return spans.insert_after(index, (list.flow ? "" : "- ") + inline_text(meaning_of(item)));
    }
    std::string copy(text.substr(spans.begin(index), spans.end(index) - spans.begin(index)));
    if (copy.find('\n') == std::string::npos) {
        std::ranges::replace(copy, '\r', '\n');
    }
    std::erase(copy, '\r');
    return spans.insert_after(index, copy);
}

/// A new section goes on lines of its own, and at the top it goes above the tasks unless it refers to them.
Splice add_section(std::string_view text, const Node& map, const Node& key, const Node& value) {
    const EntrySpans spans(text, map);
    const std::size_t first = spans.begin(0);
    Node wrapper = yaml::collection(Node::Kind::map);
    wrapper.items = {key, value};
    const std::string lines = hanging_block(wrapper, column_at(text, first));
    const std::optional<Member> tasks = find_member(map, {.text = "tasks"});
    if (!tasks || tasks->owner != &map || key.text == "modes" || column_at(text, first) > 0) {
        return spans.append(lines);
    }
    const std::size_t index = spans.index_of(*tasks->value);
    return index == 0 ? Splice{first, first, lines + "\n"} : spans.insert_after(index - 1, lines);
}

} // namespace

std::string spliced(std::string_view text, std::vector<Splice> splices) {
    const std::size_t first_end = line_end(text, 0);
    const std::string_view line_break =
        first_end == text.size() ? "\n" : text.substr(first_end, next_line(text, 0) - first_end);
    std::ranges::stable_sort(splices, {}, &Splice::begin);
    splices.erase(std::unique(splices.begin(), splices.end()), splices.end());
    std::string result;
    std::size_t done = 0;
    for (const Splice& splice : splices) {
        if (splice.begin < done || splice.end < splice.begin || splice.end > text.size()) {
            continue;
        }
        result += text.substr(done, splice.begin - done);
        for (const char& byte : splice.text) {
            result += byte == '\n' ? line_break : std::string_view(&byte, 1);
        }
        done = splice.end;
    }
    return result += text.substr(done);
}

Splice add_key(std::string_view text, const Node& map, const Node& key, const Node& value) {
    return EntrySpans(text, map).append(member_text(key, value));
}

Splice expand_alias(std::string_view text, const Node& alias) {
    return {alias.begin, end_of(text, alias), inline_text(meaning_of(alias))};
}

Splice dissolve_merge(std::string_view text, const Node& map) {
    const EntrySpans spans(text, map);
    std::size_t index = 0;
    while (!yaml::is_merge_key(map.items.at(2 * index))) {
        ++index;
    }
    std::string written_out;
    for (const Member& member : members_of(map)) {
        if (member.owner != &map) {
            written_out += written_out.empty() ? "" : map.flow ? ", " : new_line_at(text, spans.begin(index));
            written_out += member_text(*member.key, *member.value);
        }
    }
    return written_out.empty() ? spans.erase(index) : Splice{spans.begin(index), spans.end(index), written_out};
}

std::vector<Splice> splices_for(std::string_view text, const Node& root, const Operation& operation) {
    const Node& parent = *node_at(root, std::span(operation.path).first(operation.path.size() - 1));
    const Step& last = operation.path.back();
    const std::optional<Member> member = find_member(parent, last);
    const std::string& name = !operation.new_key.empty()         ? operation.new_key
                              : member && member->key != nullptr ? member->key->text
                                                                 : last.text;
    Node key = yaml::text_scalar(name);
    key.quoted = key.quoted || (!parent.items.empty() && parent.items.front().quoted);
    if (last.kind == Step::Kind::index && !member) {
        return {add_item(text, parent, operation.value)};
    }
    if (!member || member->owner != &parent) {
        const bool is_section = !parent.flow && (&parent == &root || name == "overheads" || name == "memory");
        return {is_section ? add_section(text, parent, key, operation.value)
                           : add_key(text, parent, key, operation.value)};
    }
    if (operation.kind == Operation::Kind::erase) {
        const EntrySpans spans(text, parent);
        return {spans.erase(spans.index_of(*member->value))};
    }
    if (operation.kind == Operation::Kind::repeat) {
        return {repeat_item(text, parent, *member->value)};
    }
    std::vector<Splice> splices;
    if (!operation.new_key.empty()) {
        const Node& written_key = member->value[-1];
        splices.push_back({written_key.begin, end_of(text, written_key), inline_text(key)});
    }
    if (operation.kind == Operation::Kind::put) {
        splices.push_back(replace_value(text, *member, operation.value));
    }
    return splices;
}

} // namespace surely::editing
