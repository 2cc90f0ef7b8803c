#include "generator/kernel/kernel.hpp"

#include "generator/embedded.hpp"
#include "generator/kernel/adaptation.hpp"
#include "generator/kernel/generated_text.hpp"
#include "models/failure.hpp"

namespace surely {

void require_c40(const Model& model) {
    if (model.platform.cpu != Cpu::c40) {
        throw Failure("this model is for a generic processor, which has no kernel\n"
                      "Write `cpu: c40` under platform, or try the model with `surely simulate`.");
    }
}

KernelOptions for_single_mode(const Model& whole, std::optional<std::size_t> mode) {
    KernelOptions options{.first_mode = mode.value_or(0)};
    for (std::size_t index = 0; mode && index < whole.modes.size(); ++index) {
        options.mode_names.push_back(whole.modes[index].name);
    }
    return options;
}

std::vector<GeneratedFile> kernel_files(const Model& model, const SystemAnalysis& system,
                                        const KernelOptions& options) {
    std::vector<KernelPlan> plans;
    for (const Configuration& configuration : configurations(system)) {
        plans.push_back(plan_kernel(model, system, configuration, options));
    }
    const KernelPlan& plan = plans.front();
    std::vector<GeneratedFile> files = interface_files(plan);
    files.push_back({"kernel/options.inc", options_text(plan) + adaptation_options(plans)});
    files.push_back({"kernel/tables.s", tables_text(plan) + adaptation_tables(plans)});
    files.push_back({"kernel/loads.s", loads_text(plans)});
    constexpr std::string_view folder = "kernel-templates/c40/";
    for (const EmbeddedFile& file : embedded_files()) {
        if (file.path.starts_with(folder) && file.path.substr(folder.size()).starts_with("kernel")) {
            files.push_back({std::string(file.path.substr(folder.size())), std::string(file.content)});
        }
    }
    return files;
}

} // namespace surely
