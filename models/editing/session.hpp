#pragma once

#include "models/editing/splice.hpp"

#include <set>
#include <string>
#include <vector>

namespace surely::editing {

/// A text under change. Each change is read again and must mean just what was intended, or Failure is thrown.
/// Values that are set one after another go in together, so that tuning a large model reads it only twice.
class Session {
public:
    explicit Session(std::string text) : text_(std::move(text)), document_(yaml::parse(text_)) {}

    /// What is at `path` after all operations so far. It lasts until the next call of any member.
    const Node* find(const Path& path);

    /// A put makes the maps and the list above it that are missing. An erase takes away those that it would empty.
    void apply(Operation operation);

    const std::string& text();

private:
    void flush();
    void commit(std::vector<Splice> splices, const Node& intended);

    std::string text_;
    yaml::Document document_;
    std::vector<Operation> waiting_;
    std::set<Path> waiting_paths_;
};

} // namespace surely::editing
