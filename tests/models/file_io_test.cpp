#include "models/failure.hpp"
#include "models/file_io.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/sandbox.hpp"

#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

namespace surely {
namespace {

namespace fs = std::filesystem;

std::ptrdiff_t files_in(const test::Sandbox& sandbox) {
    return std::distance(fs::directory_iterator(sandbox.path()), {});
}

/// The wait status of a child process that runs `work`; it exits with 2 on a Failure.
int status_of_child(const std::function<void()>& work) {
    const pid_t child = ::fork();
    if (child == 0) {
        try {
            work();
        } catch (const Failure&) {
            ::_exit(2);
        }
        ::_exit(0);
    }
    int status = 0;
    ::waitpid(child, &status, 0);
    return status;
}

TEST_CASE("a write keeps the file's mode, and a link to it") {
    const test::Sandbox sandbox;
    sandbox.write("real", "old");
    const fs::perms mode = fs::perms::owner_read | fs::perms::owner_write | fs::perms::group_read;
    fs::permissions(sandbox.path("real"), mode);
    fs::create_symlink("real", sandbox.path("link"));
    write_file_atomically(sandbox.path("link"), "new");
    CHECK(fs::is_symlink(sandbox.path("link")));
    CHECK(read_file(sandbox.path("real")) == "new");
    CHECK(fs::status(sandbox.path("real")).permissions() == mode);
    CHECK(files_in(sandbox) == 2);
}

TEST_CASE("a write that runs out of room or is interrupted leaves the earlier file, and nothing else") {
    const test::Sandbox sandbox;
    sandbox.write("model", "old");
    const int full = status_of_child([&] {
        std::signal(SIGXFSZ, SIG_IGN);
        const rlimit room{10, 10};
        ::setrlimit(RLIMIT_FSIZE, &room);
        write_file_atomically(sandbox.path("model"), std::string(100, 'x'));
    });
    CHECK(WEXITSTATUS(full) == 2);
    const int interrupted = status_of_child([&] {
        std::signal(SIGTERM, SIG_DFL);
        write_file_atomically(sandbox.path("model"), [](const ContentSink& write) {
            write("half");
            std::raise(SIGTERM);
            throw Failure("stopped"); // reached only where the signal has to wait
        });
    });
    CHECK(WIFSIGNALED(interrupted));
    CHECK(sandbox.read("model") == "old");
    CHECK(files_in(sandbox) == 1);
}

TEST_CASE("a file that cannot be read or written is named") {
    const test::Sandbox sandbox;
    sandbox.write("big", std::string((1U << 20) + 1, 'x'));
    CHECK_THROWS_WITH(read_file(sandbox.path("big"), 1U << 20),
                      Catch::EndsWith("big' is larger than the limit of 1 MiB"));
    CHECK_THROWS_WITH(read_file(sandbox.path()), Catch::EndsWith("Is a directory"));
    CHECK_THROWS_WITH(write_file_atomically(sandbox.path("no/file"), "x"),
                      Catch::EndsWith("no/file': No such file or directory"));
}

} // namespace
} // namespace surely
