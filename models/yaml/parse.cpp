#include "models/limits.hpp"
#include "models/locator.hpp"
#include "models/spelling.hpp"
#include "models/text_error.hpp"
#include "models/yaml/extent.hpp"
#include "models/yaml/node.hpp"
#include "models/yaml/screen.hpp"

#include <fmt/core.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <iterator>
#include <sstream>
#include <utility>

namespace surely::yaml {
namespace {

class TreeBuilder final : public YAML::EventHandler {
public:
    TreeBuilder(std::string_view text, const ScreenedText& screened)
        : text_(text), screened_(screened), locator_(text) {}

    Document take() {
        if (!finished_.empty()) {
            document_.root = std::move(finished_.front());
        }
        return std::move(document_);
    }

    /// The innermost bracket that is open.
    [[nodiscard]] const Node* open_bracket() const {
        return !open_.empty() && open_.back().node.flow ? &open_.back().node : nullptr;
    }

    void OnDocumentStart(const YAML::Mark& mark) override {
        if (!finished_.empty()) {
            second_document_ = locator_.at(offset_of(mark));
        }
    }
    void OnDocumentEnd() override {}
    void OnAnchor(const YAML::Mark& /*mark*/, const std::string& name) override { anchors_.push_back({name}); }

    /// yaml-cpp reports `null` as it does a missing value. Here it is a name like any other.
    void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
        const std::size_t at = content_begin(text_, {.begin = offset_of(mark)});
        const bool is_value = !open_.empty() && open_.back().node.kind == Node::Kind::map && item_count() % 2 == 1;
        for (const std::string_view word : {"null", "Null", "NULL", "~"}) {
            if (text_.substr(at).starts_with(word) && (!is_value || is_whole_value(at, word.size()))) {
                OnScalar(mark, "?", anchor, std::string(word));
                return;
            }
        }
        const Location location = is_value ? finished_.back().location : locator_.at(offset_of(mark));
        finish({.anchor = static_cast<std::uint32_t>(anchor), .begin = offset_of(mark), .location = location},
               expanded_++);
    }

    void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
        Node node = start(Node::Kind::alias, mark, "?", 0);
        const Anchor& named = anchors_.at(anchor - 1);
        if (named.node == nullptr) {
            throw TextError(node.location, fmt::format("the alias {} is inside its own anchor", in_quotes(named.name)));
        }
        node.text = named.name;
        node.target = named.node;
        finish(std::move(node), std::exchange(expanded_, expanded_ + named.size));
    }

    void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                  const std::string& value) override {
        Node node = start(Node::Kind::scalar, mark, tag, anchor);
        node.text = value;
        node.quoted = tag != "?";
        if (node.quoted) {
            check_quoted(node);
        }
        // Long texts weigh more, or their aliases could fill the memory.
        finish(std::move(node), std::exchange(expanded_, expanded_ + 1 + value.size() / 32));
    }

    void OnSequenceStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                         YAML::EmitterStyle::value style) override {
        open(start(Node::Kind::list, mark, tag, anchor), style);
    }
    void OnMapStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                    YAML::EmitterStyle::value style) override {
        open(start(Node::Kind::map, mark, tag, anchor), style);
    }
    void OnSequenceEnd() override { close(); }
    void OnMapEnd() override { close(); }

private:
    struct Anchor {
        std::string name;
        const Node* node = nullptr;
        std::size_t size = 0;
    };
    struct Open {
        Node node;
        std::size_t first_item;
        std::size_t expanded_before;
    };

    [[nodiscard]] std::uint32_t offset_of(const YAML::Mark& mark) const {
        return static_cast<std::uint32_t>(
            std::min(screened_.source_offset(static_cast<std::size_t>(std::max(mark.pos, 0))), text_.size()));
    }

    [[nodiscard]] std::size_t item_count() const { return finished_.size() - open_.back().first_item; }

    /// A missing value is reported at its own key or at the next one, either of which may begin with `null`.
    [[nodiscard]] bool is_whole_value(std::size_t at, std::size_t size) const {
        const std::size_t after = next_token(text_, at + size);
        return at > finished_.back().begin &&
               (after == text_.size() || after > line_end(text_, at) || text_[after] == ',' || text_[after] == '}');
    }

    void check_quoted(const Node& node) const {
        const std::size_t at = content_begin(text_, node);
        if (at < text_.size() && (text_[at] == '"' || text_[at] == '\'') &&
            quoted_end(text_, at) == std::string_view::npos) {
            throw TextError(node.location, "this quote is never closed");
        }
        if (!is_utf8(node.text) || node.text.find('\0') != std::string::npos) {
            throw TextError(node.location, "an escape in this text gives no valid character",
                            "write the character itself");
        }
    }

    Node start(Node::Kind kind, const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor) {
        if (second_document_) {
            throw TextError(*second_document_, "a second YAML document begins here",
                            "a file holds one model: remove this line, or move what follows to another file");
        }
        const std::uint32_t begin = offset_of(mark);
        const Location location = locator_.at(begin);
        if (tag.size() > 1 && !tag.starts_with("tag:yaml.org,2002:")) {
            throw TextError(location, fmt::format("the YAML tag {} is not supported", in_quotes(tag)),
                            "remove it; a text that begins with ! needs quotes");
        }
        return {.kind = kind, .anchor = static_cast<std::uint32_t>(anchor), .begin = begin, .location = location};
    }

    void open(Node node, YAML::EmitterStyle::value style) {
        if (open_.size() == limits::nesting) {
            throw TextError(node.location,
                            fmt::format("this is nested deeper than the limit of {} levels", limits::nesting));
        }
        node.flow = style == YAML::EmitterStyle::Flow;
        open_.push_back({std::move(node), finished_.size(), expanded_++});
    }

    void close() {
        Open closed = std::move(open_.back());
        open_.pop_back();
        const auto first = finished_.begin() + static_cast<std::ptrdiff_t>(closed.first_item);
        closed.node.items.assign(std::make_move_iterator(first), std::make_move_iterator(finished_.end()));
        finished_.erase(first, finished_.end());
        finish(std::move(closed.node), closed.expanded_before);
    }

    void finish(Node node, std::size_t expanded_before) {
        const std::size_t size = expanded_ - expanded_before;
        copied_ += node.anchor != 0 ? size : 0;
        if (std::max(expanded_, 2 * copied_) > limits::expanded_values) {
            throw TextError(
                node.location,
                fmt::format("anchors and aliases expand to more than the limit of {} values", limits::expanded_values),
                "look for aliases of values that are themselves made of aliases");
        }
        if (node.anchor != 0) {
            Anchor& anchor = anchors_.at(node.anchor - 1);
            anchor.node = &document_.anchored.emplace_back(node);
            anchor.size = size;
        }
        if (!open_.empty()) {
            const bool in_map = open_.back().node.kind == Node::Kind::map;
            if (item_count() == limits::list_entries * (in_map ? 2 : 1)) {
                throw too_many_entries(node.location);
            }
        }
        finished_.push_back(std::move(node));
    }

    std::string_view text_;
    const ScreenedText& screened_;
    Locator locator_;
    Document document_;
    std::vector<Open> open_;
    std::vector<Node> finished_; ///< the items of all open collections
    std::vector<Anchor> anchors_;
    std::size_t expanded_ = 0;
    std::size_t copied_ = 0;
    std::optional<Location> second_document_;
};

TextError syntax_error(const std::string& problem, Location location, const Node* bracket) {
    namespace said = YAML::ErrorMsg;
    if (bracket != nullptr && (problem == said::END_OF_MAP_FLOW || problem == said::END_OF_SEQ_FLOW ||
                               problem == said::BLOCK_ENTRY || problem == said::FLOW_END)) {
        return {bracket->location, "this bracket is not closed, or a comma is missing inside it",
                fmt::format("reading stopped at line {}, column {}", location.line, location.column)};
    }
    if (problem == said::END_OF_MAP || problem == said::END_OF_SEQ || problem == said::BLOCK_ENTRY) {
        return {location, "this does not line up with the lines before it", "check its indentation"};
    }
    if (problem == said::MAP_VALUE) {
        return {location, "this colon is out of place",
                "check the indentation, and that each key has its own line and a space after its colon"};
    }
    if (problem == said::UNKNOWN_ANCHOR) {
        return {location, "this alias has no anchor before it",
                "mark a value above with `&name`; a text that begins with * needs quotes"};
    }
    return {location, "this is not valid YAML: " + problem.substr(0, 80), "a text with punctuation may need quotes"};
}

} // namespace

Document parse(std::string_view text) {
    ScreenedText screened = screen(text);
    std::istringstream stream(std::move(screened.text));
    TreeBuilder builder(text, screened);
    try {
        YAML::Parser parser(stream);
        // A bare `---` at the end is harmless. The count is fixed since yaml-cpp finds endless empty documents in `,`.
        for (int documents = 0; parser.HandleNextDocument(builder); ++documents) {
            if (documents == 2) {
                throw TextError({}, "the file has stray text or several YAML documents", "a file holds one model");
            }
        }
    } catch (const YAML::Exception& error) {
        const std::size_t offset = screened.source_offset(static_cast<std::size_t>(std::max(error.mark.pos, 0)));
        throw syntax_error(error.msg, Locator(text).at(offset), builder.open_bracket());
    }
    return builder.take();
}

} // namespace surely::yaml
