#include "generator/firmware/folder.hpp"
#include "models/failure.hpp"

#include "tests/support/catch.hpp"
#include "tests/support/sandbox.hpp"

#include <sys/resource.h>

#include <csignal>
#include <map>

using namespace surely;
using Catch::Contains;
namespace fs = std::filesystem;

namespace {

const std::vector<GeneratedFile> first_firmware{{"a.s", "one"}, {"b.s", "two"}, {"src/c.s", "three"}};
const std::vector<GeneratedFile> second_firmware{{"a.s", "one"}, {"b.s", "TWO"}, {"d.s", "four"}};

std::map<std::string, std::string> everything_in(const test::Sandbox& box) {
    std::map<std::string, std::string> entries;
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator(box.path())) {
        entries[entry.path().lexically_relative(box.path())] = entry.is_directory() ? "" : test::file_content(entry);
    }
    return entries;
}

/// Makes writes past a size fail, as they do on a full disk.
struct FileSizeLimit {
    explicit FileSizeLimit(rlim_t bytes) : handler(std::signal(SIGXFSZ, SIG_IGN)) {
        getrlimit(RLIMIT_FSIZE, &before);
        const rlimit limited{bytes, before.rlim_max};
        setrlimit(RLIMIT_FSIZE, &limited);
    }
    ~FileSizeLimit() {
        setrlimit(RLIMIT_FSIZE, &before);
        std::signal(SIGXFSZ, handler);
    }
    rlimit before{};
    sighandler_t handler;
};

} // namespace

TEST_CASE("a firmware folder is updated file by file, and the user's own files stay") {
    const test::Sandbox box;
    write_folder(box.path("out/fw/"), first_firmware, {});
    box.write("out/fw/notes.txt", "mine");
    const auto long_ago = fs::last_write_time(box.path("out/fw/a.s")) - std::chrono::hours(1);
    fs::last_write_time(box.path("out/fw/a.s"), long_ago);
    CHECK(compare_folder(box.path("out/fw"), first_firmware).empty());

    std::map<std::string, std::string> changes;
    for (const FileChange& change : write_folder(box.path("out/fw"), second_firmware, {})) {
        changes[change.path] = describe(change.kind);
    }
    CHECK(changes == std::map<std::string, std::string>{{"b.s", "is out of date"},
                                                        {"d.s", "is missing"},
                                                        {"src/c.s", "is no longer needed"},
                                                        {"surely.manifest", "is out of date"}});
    CHECK(box.read("out/fw/b.s") == "TWO");
    CHECK(box.read("out/fw/notes.txt") == "mine");
    CHECK_FALSE(fs::exists(box.path("out/fw/src/c.s")));
    CHECK((fs::last_write_time(box.path("out/fw/a.s")) == long_ago));
    CHECK(compare_folder(box.path("out/fw"), second_firmware).empty());
}

TEST_CASE("a file that Surely did not write, or that was edited, stops the whole update") {
    const test::Sandbox box;
    write_folder(box.path("fw"), first_firmware, {});
    const auto [file, cause] = GENERATE(table<std::string, std::string>(
        {{"d.s", "d.s was not written by Surely"}, {"b.s", "b.s was edited"}, {"surely.manifest", "not written by"}}));
    box.write("fw/" + file, "mine");
    const auto before = everything_in(box);
    CHECK_THROWS_WITH(write_folder(box.path("fw"), second_firmware, {}), Contains(cause));
    CHECK(everything_in(box) == before);
}

TEST_CASE("an edited file that the model no longer needs is kept") {
    const test::Sandbox box;
    write_folder(box.path("fw"), first_firmware, {});
    box.write("fw/src/c.s", "mine");
    write_folder(box.path("fw"), second_firmware, {});
    CHECK(box.read("fw/src/c.s") == "mine");
}

TEST_CASE("an image is replaced only in a folder that Surely made") {
    const test::Sandbox box;
    box.write("theirs/firmware.out", "mine");
    CHECK_THROWS_AS(write_folder(box.path("theirs"), first_firmware, {{"firmware.out", "new"}}), Failure);
    CHECK(box.read("theirs/firmware.out") == "mine");

    write_folder(box.path("ours"), first_firmware, {});
    box.write("ours/firmware.out", "from make");
    write_folder(box.path("ours"), first_firmware, {{"firmware.out", "new"}});
    CHECK(box.read("ours/firmware.out") == "new");
}

TEST_CASE("a write that fails half-way leaves the earlier firmware, or no folder at all") {
    const test::Sandbox box;
    write_folder(box.path("fw"), first_firmware, {});
    const auto before = everything_in(box);
    const std::vector<GeneratedFile> large{{"a.s", "changed"}, {"b.s", std::string(100'000, 'x')}};
    const std::string folder = GENERATE("fw", "new/fw");
    const auto write_limited = [&] {
        const FileSizeLimit limit(1000);
        write_folder(box.path(folder), large, {});
    };
    CHECK_THROWS_WITH(write_limited(), Contains("cannot write") && Contains("b.s"));
    CHECK(everything_in(box) == before);
}
