#include "generator/views/generate_view.hpp"

#include "generator/text/escape.hpp"
#include "generator/text/figures.hpp"
#include "generator/text/json.hpp"

namespace surely {

std::string generated_text(const Generated& generated, const GenerateOptions& options) {
    const std::string folder = visible(options.folder.string());
    if (generated.changes.empty()) {
        return folder + " is up to date.\n";
    }
    if (options.check) {
        std::string text;
        for (const FileChange& change : generated.changes) {
            text += visible((options.folder / change.path).string()) + " " + describe(change.kind) + "\n";
        }
        return text + "Run the same command without --check to bring " + folder + " up to date.\n";
    }
    return "Updated " + counted(generated.changes.size(), "file") + " in " + folder + ". " +
           (options.build ? "The image is firmware.out" : "`make` there links firmware.out") +
           "; the timing report is report.html.\n";
}

std::string generated_json(const Generated& generated, const GenerateOptions& options) {
    return json_result([&](JsonWriter& json) {
        json.field("ok", !is_stale(generated, options));
        json.field("folder", options.folder.string());
        json.array("changed", [&] {
            for (const FileChange& change : generated.changes) {
                json.value(change.path);
            }
        });
    });
}

} // namespace surely
