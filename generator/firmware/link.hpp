#pragma once

#include "generator/generated_file.hpp"
#include "models/failure.hpp"

#include <string>
#include <vector>

namespace surely {

struct LinkedFirmware {
    std::string image{};    ///< the bytes of firmware.out
    std::string map{};      ///< the linker's map
    std::string warnings{}; ///< what the assembler and the linker printed
};

/// The image is larger than its memory map.
struct DoesNotFit : Failure {
    using Failure::Failure;
};

/// Runs the folder's own Makefile on `files` in a temporary folder. Throws Failure with the tools' messages.
LinkedFirmware link_firmware(const std::vector<GeneratedFile>& files);

} // namespace surely
