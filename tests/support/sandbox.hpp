#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace surely::test {

struct Outcome {
    int status = 0;
    std::string out;
    std::string err;
};

std::string file_content(const std::filesystem::path& path);

/// A temporary folder to write files and run programs in, removed at the end of the test.
class Sandbox {
public:
    Sandbox();
    ~Sandbox();
    Sandbox(const Sandbox&) = delete;
    Sandbox& operator=(const Sandbox&) = delete;

    [[nodiscard]] std::filesystem::path path(const std::string& relative = {}) const;
    void write(const std::string& relative, const std::string& content) const;
    [[nodiscard]] std::string read(const std::string& relative) const;

    /// Runs a program in the folder. Each word reaches it unchanged.
    [[nodiscard]] Outcome run(const std::vector<std::string>& words, const std::string& input = {}) const;

    /// Runs the `surely` of this build.
    [[nodiscard]] Outcome surely(std::vector<std::string> arguments, const std::string& input = {}) const;

private:
    std::filesystem::path root_;
};

} // namespace surely::test
