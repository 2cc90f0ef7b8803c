#pragma once

#include "generator/generated_file.hpp"

#include <filesystem>
#include <string>
#include <vector>

namespace surely {

struct FileChange {
    enum class Kind : std::uint8_t {
        missing,
        outdated,
        obsolete, ///< Surely wrote it, and the model no longer needs it
        foreign,  ///< differs, and Surely did not write it
        edited,   ///< Surely wrote it, and someone has changed it since
    };
    std::string path{};
    Kind kind = Kind::missing;
};

/// "is missing", "is out of date", ...
const char* describe(FileChange::Kind kind);

/// How `folder` differs from `files`. Other files in it are the user's and do not count.
std::vector<FileChange> compare_folder(const std::filesystem::path& folder, const std::vector<GeneratedFile>& files);

/// Brings `folder` up to date and returns what changed. `built` are make's products, which belong in no manifest.
/// Unchanged files are not touched. On a Failure, which a foreign or edited file is, nothing has changed.
std::vector<FileChange> write_folder(const std::filesystem::path& folder, const std::vector<GeneratedFile>& files,
                                     const std::vector<GeneratedFile>& built);

} // namespace surely
