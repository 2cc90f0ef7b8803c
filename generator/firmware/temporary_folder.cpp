#include "generator/firmware/temporary_folder.hpp"

#include "models/failure.hpp"

#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <fstream>

namespace surely {

TemporaryFolder::TemporaryFolder(const std::filesystem::path& parent) {
    std::string pattern = parent / ".surely-XXXXXX";
    if (mkdtemp(pattern.data()) == nullptr) {
        throw Failure("cannot write in " + parent.string() + ": " + std::strerror(errno));
    }
    path_ = pattern;
}

TemporaryFolder::~TemporaryFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
}

void TemporaryFolder::write(const GeneratedFile& file) const {
    const std::filesystem::path target = path_ / file.path;
    std::error_code error;
    std::filesystem::create_directories(target.parent_path(), error);
    std::ofstream stream(target, std::ios::binary);
    stream << file.content;
    stream.close();
    if (!stream) {
        throw Failure("cannot write " + file.path + " in " + path_.parent_path().string() + ": " +
                      (error ? error.message() : std::strerror(errno)));
    }
}

} // namespace surely
