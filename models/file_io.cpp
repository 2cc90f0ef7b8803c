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
#include <optional>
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

void produce_into(int descriptor, const fs::path& path, const std::function<void(const ContentSink&)>& produce) {
    if (descriptor < 0) {
        fail_to("write", path.string());
    }
    produce([&](std::string_view piece) {
        if (!write_all(descriptor, piece)) {
            fail_to("write", path.string());
        }
    });
}

/// A file in the making, which is gone again unless it is renamed. Where the system allows, it has no name until it is
/// whole, so that not even a kill leaves it behind. While it has one, interrupts wait.
class Draft {
public:
    Draft(const fs::path& folder, mode_t mode) : folder_(folder.empty() ? "." : folder), file_(create(mode)) {}
    ~Draft() {
        if (!name_.empty()) {
            ::unlink(name_.c_str());
        }
    }
    Draft(const Draft&) = delete;
    Draft& operator=(const Draft&) = delete;

    [[nodiscard]] int descriptor() const { return file_.number(); }

    /// False, with errno set, if it fails.
    bool rename_to(const fs::path& target) {
        const std::string nameless = fmt::format("/proc/self/fd/{}", descriptor());
        const auto link = [&](const char* name) {
            return ::linkat(AT_FDCWD, nameless.c_str(), AT_FDCWD, name, AT_SYMLINK_FOLLOW);
        };
        const bool renamed = (::fsync(descriptor()) == 0 || errno == EINVAL) &&
                             (!name_.empty() || take_name(link) == 0) &&
                             std::rename(name_.c_str(), target.c_str()) == 0;
        if (renamed) {
            name_.clear();
        }
        return renamed;
    }

private:
    int create(mode_t mode) {
        const int nameless =
            ::access("/proc/self/fd", X_OK) == 0 ? ::open(folder_.c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, mode) : -1;
        return nameless >= 0 ? nameless : take_name([&](const char* name) {
            return ::open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
        });
    }

    int take_name(const std::function<int(const char*)>& make) {
        held_.emplace();
        for (int attempt = 0;; ++attempt) {
            const fs::path name = folder_ / fmt::format(".surely-{}-{}.tmp", ::gettid(), attempt);
            const int result = make(name.c_str());
            if (result >= 0) {
                name_ = name;
            }
            if (result >= 0 || errno != EEXIST) {
                return result;
            }
        }
    }

    std::optional<HeldInterrupts> held_;
    fs::path folder_;
    fs::path name_;
    Descriptor file_;
};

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
    write_file_atomically(path, [content](const ContentSink& write) { write(content); });
}

void write_file_atomically(const fs::path& path, const std::function<void(const ContentSink&)>& produce) {
    struct stat existing{};
    const bool exists = ::stat(path.c_str(), &existing) == 0;
    if (exists && !S_ISREG(existing.st_mode)) {
        const Descriptor stream(::open(path.c_str(), O_WRONLY | O_CLOEXEC));
        produce_into(stream.number(), path, produce);
        return;
    }
    // A rename would replace a read-only file without asking.
    if (exists && ::access(path.c_str(), W_OK) != 0) {
        fail_to("write", path.string());
    }
    const fs::path target = link_target(path);
    Draft draft(target.parent_path(), exists ? 0600 : 0666);
    produce_into(draft.descriptor(), path, produce);
    if (exists) {
        // Only root may give a file away, and some file systems have no modes. Neither should stop a save.
        [[maybe_unused]] const int owner_kept = ::fchown(draft.descriptor(), existing.st_uid, existing.st_gid);
        ::fchmod(draft.descriptor(), existing.st_mode & 07777U);
    }
    if (!draft.rename_to(target)) {
        fail_to("write", path.string());
    }
}

void write_new_file(const fs::path& path, std::string_view content) {
    const HeldInterrupts held;
    const Descriptor file(::open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
    if (file.number() < 0 && errno == EEXIST) {
        throw Failure(fmt::format("'{}' exists already; remove it or choose another name", path.string()));
    }
    if (file.number() < 0 || !write_all(file.number(), content)) {
        const int error = errno;
        if (file.number() >= 0) {
            ::unlink(path.c_str());
        }
        fail_to("write", path.string(), error);
    }
}

} // namespace surely
