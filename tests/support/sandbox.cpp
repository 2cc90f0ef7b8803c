#include "tests/support/sandbox.hpp"

#include "tests/support/paths.hpp"

#include <sys/wait.h>

#include <cstdlib>
#include <fstream>
#include <sstream>
#include <stdexcept>

namespace surely::test {
namespace {

std::string shell_word(const std::string& text) {
    std::string word = "'";
    for (const char letter : text) {
        word += letter == '\'' ? std::string("'\\''") : std::string(1, letter);
    }
    return word + "'";
}

} // namespace

std::string file_content(const std::filesystem::path& path) {
    const std::ifstream file(path, std::ios::binary);
    if (!file) {
        throw std::runtime_error("cannot read " + path.string());
    }
    std::ostringstream content;
    content << file.rdbuf();
    return content.str();
}

Sandbox::Sandbox() {
    std::string pattern = std::filesystem::temp_directory_path() / "surely-test-XXXXXX";
    if (mkdtemp(pattern.data()) == nullptr) {
        throw std::runtime_error("cannot make " + pattern);
    }
    root_ = pattern;
    std::filesystem::create_directory(path());
}

Sandbox::~Sandbox() {
    std::error_code ignored;
    std::filesystem::remove_all(root_, ignored);
}

std::filesystem::path Sandbox::path(const std::string& relative) const {
    return relative.empty() ? root_ / "work" : root_ / "work" / relative;
}

void Sandbox::write(const std::string& relative, const std::string& content) const {
    std::filesystem::create_directories(path(relative).parent_path());
    std::ofstream(path(relative), std::ios::binary) << content;
}

std::string Sandbox::read(const std::string& relative) const {
    return file_content(path(relative));
}

Outcome Sandbox::run(const std::vector<std::string>& words, const std::string& input) const {
    write("../in", input);
    std::string line = "cd " + shell_word(path()) + " &&";
    for (const std::string& word : words) {
        line += " " + shell_word(word);
    }
    const int status = std::system((line + " <../in >../out 2>../err").c_str());
    return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), read("../out"), read("../err")};
}

Outcome Sandbox::surely(std::vector<std::string> arguments, const std::string& input) const {
    arguments.insert(arguments.begin(), build_path("bin/surely"));
    return run(arguments, input);
}

} // namespace surely::test
