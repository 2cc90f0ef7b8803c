#include "models/reader.hpp"

#include "models/file_io.hpp"
#include "models/limits.hpp"
#include "models/reading/reading.hpp"
#include "models/text_error.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace surely {
namespace {

std::string default_name(const std::filesystem::path& file) {
    const std::string stem = file.stem().string();
    return stem.empty() || file == "-" || !is_utf8(stem) ? "model" : stem;
}

void read_tree(ReadResult& result, const yaml::Node& root) {
    reading::Reading reading;
    reading.folder = result.options.file.parent_path();
    reading.model.name = default_name(result.options.file);
    bool stopped = false;
    try {
        reading::read_root(reading, root);
    } catch (const reading::TooManyErrors&) {
        stopped = true;
    }
    std::ranges::move(reading.take_diagnostics(), std::back_inserter(result.diagnostics));
    std::ranges::stable_sort(result.diagnostics, {}, [](const Diagnostic& diagnostic) {
        return std::pair(diagnostic.location.line, diagnostic.location.column);
    });
    if (stopped) {
        result.diagnostics.push_back({Severity::note, {}, "reading stopped early because of the many errors"});
    }
    result.times = reading.times;
    if (std::ranges::count(result.diagnostics, Severity::error, &Diagnostic::severity) == 0) {
        result.model = std::move(reading.model);
    }
}

} // namespace

ReadResult read_model(std::string bytes, const ReadOptions& options) {
    ReadResult result{.bytes = std::move(bytes), .options = options};
    try {
        if (result.bytes.size() > limits::file_bytes) {
            throw Failure(fmt::format("the file is larger than the limit of {} MiB", limits::file_bytes >> 20));
        }
        DecodedText decoded = decode_text(result.bytes);
        result.text = std::move(decoded.text);
        result.encoding = decoded.encoding;
        read_tree(result, yaml::parse(result.text).root);
    } catch (const TextError& error) {
        result.diagnostics.push_back(error.diagnostic);
    } catch (const Failure& failure) {
        result.diagnostics.push_back({Severity::error, {}, failure.what()});
    }
    return result;
}

ReadResult read_model_file(const std::filesystem::path& path, ReadOptions options) {
    options.file = path;
    try {
        return read_model(read_input(path), options);
    } catch (const Failure& failure) {
        return {.diagnostics = {{Severity::error, {}, failure.what()}}, .options = std::move(options)};
    }
}

std::string render_diagnostics(const ReadResult& result, bool color) {
    const std::string name = result.options.file.empty() ? "<text>" : input_name(result.options.file);
    std::string out;
    for (const Diagnostic& diagnostic : result.diagnostics) {
        out += render(diagnostic, name, result.text, color);
    }
    return out;
}

Model model_or_throw(ReadResult result) {
    if (!result.model) {
        throw Failure(render_diagnostics(result));
    }
    return std::move(*result.model);
}

} // namespace surely
