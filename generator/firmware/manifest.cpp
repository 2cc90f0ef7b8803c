#include "generator/firmware/manifest.hpp"

#include "models/failure.hpp"
#include "models/file_io.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <sstream>

namespace surely {
namespace {

constexpr std::string_view manifest_heading = "# Surely manifest 1: the files that `surely generate` may replace.";
constexpr std::size_t checksum_length = 16;

bool stays_inside(const std::filesystem::path& path) {
    return path.is_relative() && std::count(path.begin(), path.end(), "..") == 0;
}

} // namespace

std::string manifest_checksum(std::string_view content) {
    // 64-bit FNV-1a.
    std::uint64_t hash = 0xcbf29ce484222325;
    for (const char byte : content) {
        hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001b3;
    }
    return fmt::format("{:0{}x}", hash, checksum_length);
}

GeneratedFile manifest_file(const std::vector<GeneratedFile>& files) {
    std::string text = std::string(manifest_heading) + "\n";
    for (const GeneratedFile& file : files) {
        text += manifest_checksum(file.content) + " " + file.path + "\n";
    }
    return {manifest_name, text};
}

Manifest read_manifest(const std::filesystem::path& folder) {
    const std::filesystem::path path = folder / manifest_name;
    if (!std::filesystem::exists(path)) {
        return {};
    }
    const std::string text = read_file(path);
    std::istringstream lines(text);
    std::string line;
    if (!std::getline(lines, line) || line != manifest_heading) {
        throw Failure(path.string() + " was not written by this version of Surely\nMove it, or choose another folder.");
    }
    Manifest manifest{{manifest_name, manifest_checksum(text)}};
    while (std::getline(lines, line)) {
        if (line.size() > checksum_length + 1 && stays_inside(line.substr(checksum_length + 1))) {
            manifest[line.substr(checksum_length + 1)] = line.substr(0, checksum_length);
        }
    }
    return manifest;
}

} // namespace surely
