#pragma once

#include "models/diagnostic.hpp"
#include "models/encoding.hpp"
#include "models/model.hpp"
#include "models/quantity.hpp"

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace surely {

enum class SourceFormat : std::uint8_t { yaml, csv, simso, mast };

struct ReadOptions {
    /// The next three are for other formats than YAML, which states such things itself.
    std::optional<TimeUnit> unit{};
    std::optional<PriorityDirection> priority_direction{};
    bool partial = false; ///< drop, with a warning, what a model cannot express

    /// The file that the bytes stand for. Messages name it, and a model without a name takes its stem.
    /// Files of samples are looked for beside it.
    std::filesystem::path file{};
};

struct ReadResult {
    std::optional<Model> model{};          ///< empty if, and only if, a diagnostic is an error
    std::vector<Diagnostic> diagnostics{}; ///< in the order of the text
    std::string bytes{};
    std::string text{}; ///< the bytes as UTF-8; locations point into it
    Encoding encoding{};
    SourceFormat format = SourceFormat::yaml;
    std::string imported{}; ///< for another format than YAML: the model as a tidy YAML file
    TimeContext times{};    ///< what a bare number and a cycle mean in this model
    ReadOptions options{};
};

/// Reads a YAML model, or a CSV, SimSo or MAST file, told apart by content. Bad input never throws.
ReadResult read_model(std::string bytes, const ReadOptions& options = {});

/// Sets ReadOptions::file; `-` is standard input. A file that cannot be read gives a diagnostic too.
ReadResult read_model_file(const std::filesystem::path& path, ReadOptions options = {});

/// All diagnostics, rendered.
std::string render_diagnostics(const ReadResult& result, bool color = false);

/// The model, or a Failure that holds the rendered diagnostics.
Model model_or_throw(ReadResult result);

} // namespace surely
