#pragma once

#include <csignal>
#include <cstddef>
#include <filesystem>
#include <functional>
#include <string>
#include <string_view>

namespace surely {

/// Holds back SIGINT, SIGTERM, SIGHUP and SIGQUIT in this thread. They act when the scope ends.
class HeldInterrupts {
public:
    HeldInterrupts();
    ~HeldInterrupts();
    HeldInterrupts(const HeldInterrupts&) = delete;
    HeldInterrupts& operator=(const HeldInterrupts&) = delete;

private:
    sigset_t before_{};
};

/// A file's bytes. Throws Failure, also for a file of more than `most_bytes`.
std::string read_file(const std::filesystem::path& path, std::size_t most_bytes = std::size_t{1} << 30);

/// As read_file, for what a user names: `-` is standard input, and the limit is that of a model.
std::string read_input(const std::filesystem::path& path);

/// How messages name an input: `<stdin>` for `-`.
std::string input_name(const std::filesystem::path& path);

/// Writes the whole file or, throwing Failure, leaves everything as it was. An existing file keeps its mode, a
/// symbolic link is followed, and a device or a pipe is written to directly.
void write_file_atomically(const std::filesystem::path& path, std::string_view content);

/// Takes a file's content piece by piece.
using ContentSink = std::function<void(std::string_view)>;

/// As above, for content that need not fit in memory. What `produce` throws passes through.
void write_file_atomically(const std::filesystem::path& path, const std::function<void(const ContentSink&)>& produce);

/// As write_file_atomically, but fails where the file exists.
void write_new_file(const std::filesystem::path& path, std::string_view content);

} // namespace surely
