#include "generator/firmware/link.hpp"
#include "generator/firmware/sources.hpp"
#include "generator/run/run.hpp"

namespace surely {

Run run_model(const Model& model, const SystemAnalysis& system, const std::filesystem::path& model_folder,
              const RunOptions& options) {
    if (!system.problems.empty()) {
        throw Failure("no firmware can be built: " + system.problems.front());
    }
    const LinkedFirmware firmware =
        link_firmware(firmware_sources(model, model_folder, kernel_files(model, system, options.kernel)));
    return run_image(model, system, firmware.image, options);
}

} // namespace surely
