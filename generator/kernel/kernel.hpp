#pragma once

#include "analyzer/adaptation/system.hpp"
#include "generator/generated_file.hpp"

#include <cstdint>
#include <vector>

namespace surely {

struct KernelOptions {
    std::uint32_t first_tick = 0; ///< what the kernel's clock reads at time zero; tests start it near its wrap
    /// For a model that in_mode has reduced to one mode: that mode's number and the names of all, so that the tasks see
    /// the numbers of the whole model.
    std::size_t first_mode = 0;
    std::vector<std::string> mode_names{};
};

/// Throws Failure for a model of a generic processor, which has no kernel.
void require_c40(const Model& model);

/// The options for in_mode(whole, *mode), or the defaults if there is no `mode`.
KernelOptions for_single_mode(const Model& whole, std::optional<std::size_t> mode);

/// The kernel of a C40 model that check_target accepts: kernel.s and all that it includes, surely.h, surely.inc and
/// firmware.ld. `system` is analyze_system(model, target_costs(model)); the kernel boots in its first mode.
std::vector<GeneratedFile> kernel_files(const Model& model, const SystemAnalysis& system,
                                        const KernelOptions& options = {});

} // namespace surely
