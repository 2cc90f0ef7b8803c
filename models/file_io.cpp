#include "models/file_io.hpp"

#include "models/failure.hpp"
#include "models/limits.hpp"

#include <fmt/core.h>

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <system_error>

namespace surely {
namespace {

namespace fs = std::filesystem;

class Descriptor {
public:
    explicit Descriptor(int number) : number_(number) {}
    ~Descriptor() {
        if (number_ >= 0) {
            ::close(number_);
        }
    }
    Descriptor(const Descriptor&) = delete;
    Descriptor& operator=(const Descriptor&) = delete;

    [[nodiscard]] int number() const { return number_; }

private:
    int number_;
};

[[noreturn]] void fail_to(std::string_view verb, const std::string& name, int error = errno) {
    throw Failure(fmt::format("cannot {} '{}': {}", verb, name, std::generic_category().message(error)));
}

std::string read_all(int descriptor, const std::string& name, std::size_t most_bytes) {
    struct stat status{};
    const std::size_t expected = ::fstat(descriptor, &status) == 0 ? static_cast<std::size_t>(status.st_size) : 0;
    std::string bytes;
    std::size_t size = 0;
    while (std::max(size, expected) <= most_bytes) {
        if (size == bytes.size()) {
            bytes.resize(std::min(std::max(expected, 2 * size) + 4096, most_bytes + 1));
        }
        const ssize_t count = ::read(descriptor, &bytes[size], bytes.size() - size);
        if (count == 0) {
            bytes.resize(size);
            return bytes;
        }
        if (count > 0) {
            size += static_cast<std::size_t>(count);
        } else if (errno != EINTR) {
            fail_to("read", name);
        }
    }
    throw Failure(fmt::format("'{}' is larger than the limit of {} MiB", name, most_bytes >> 20));
}

bool write_all(int descriptor, std::string_view content) {
    while (!content.empty()) {
        const ssize_t count = ::write(descriptor, content.data(), content.size());
        if (count >= 0) {
            content.remove_prefix(static_cast<std::size_t>(count));
        } else if (errno != EINTR) {
            return false;
        }
    }
    return true;
}

/// Where a chain of symbolic links ends, whether or not a file is there.
fs::path link_target(fs::path path) {
    constexpr int most_links = 40;
    std::error_code ignored;
    for (int links = 0; fs::is_symlink(path, ignored); ++links) {
        if (links == most_links) {
            fail_to("write", path.string(), ELOOP);
        }
        path = path.parent_path() / fs::read_symlink(path);
    }
    return path;
}

/// Creates `path` with all of `content` on the disk, or else not at all. Returns an errno value, or 0.
int create_whole(const fs::path& path, std::string_view content, const struct stat* like) {
    const Descriptor file(::open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, like != nullptr ? 0600 : 0666));
    if (file.number() < 0) {
        return errno;
    }
    if (like != nullptr) {
        // Only root may give a file away, and some file systems have no modes. Neither should stop a save.
        [[maybe_unused]] const int owner_kept = ::fchown(file.number(), like->st_uid, like->st_gid);
        ::fchmod(file.number(), like->st_mode & 07777U);
    }
    if (write_all(file.number(), content) && (::fsync(file.number()) == 0 || errno == EINVAL)) {
        return 0;
    }
    const int error = errno;
    ::unlink(path.c_str());
    return error;
}

} // namespace

HeldInterrupts::HeldInterrupts() {
    sigset_t held;
    sigemptyset(&held);
    for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGQUIT}) {
        sigaddset(&held, signal);
    }
    pthread_sigmask(SIG_BLOCK, &held, &before_);
}

HeldInterrupts::~HeldInterrupts() {
    pthread_sigmask(SIG_SETMASK, &before_, nullptr);
}

std::string read_file(const fs::path& path, std::size_t most_bytes) {
    const Descriptor file(::open(path.c_str(), O_RDONLY | O_CLOEXEC));
    if (file.number() < 0) {
        fail_to("read", path.string());
    }
    return read_all(file.number(), path.string(), most_bytes);
}

std::string read_input(const fs::path& path) {
    return path == "-" ? read_all(STDIN_FILENO, input_name(path), limits::file_bytes)
                       : read_file(path, limits::file_bytes);
}

std::string input_name(const fs::path& path) {
    return path == "-" ? "<stdin>" : path.string();
}

void write_file_atomically(const fs::path& path, std::string_view content) {
    struct stat existing{};
    const bool exists = ::stat(path.c_str(), &existing) == 0;
    if (exists && !S_ISREG(existing.st_mode)) {
        const Descriptor stream(::open(path.c_str(), O_WRONLY | O_CLOEXEC));
        if (stream.number() < 0 || !write_all(stream.number(), content)) {
            fail_to("write", path.string());
        }
        return;
    }
    // A rename would replace a read-only file without asking.
    if (exists && ::access(path.c_str(), W_OK) != 0) {
        fail_to("write", path.string());
    }
    const fs::path target = link_target(path);
    const HeldInterrupts held;
    fs::path temporary;
    int error = EEXIST;
    for (int attempt = 0; error == EEXIST; ++attempt) {
        temporary = target.parent_path() / fmt::format(".surely-{}-{}.tmp", ::getpid(), attempt);
        error = create_whole(temporary, content, exists ? &existing : nullptr);
    }
    if (error == 0 && std::rename(temporary.c_str(), target.c_str()) != 0) {
        error = errno;
        ::unlink(temporary.c_str());
    }
    if (error != 0) {
        fail_to("write", path.string(), error);
    }
}

void write_new_file(const fs::path& path, std::string_view content) {
    const HeldInterrupts held;
    const int error = create_whole(path, content, nullptr);
    if (error == EEXIST) {
        throw Failure(fmt::format("'{}' exists already; remove it or choose another name", path.string()));
    }
    if (error != 0) {
        fail_to("write", path.string(), error);
    }
}

} // namespace surely
