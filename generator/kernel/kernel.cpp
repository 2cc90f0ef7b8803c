#include "generator/kernel/kernel.hpp"

#include "generator/embedded.hpp"
#include "generator/kernel/generated_text.hpp"
#include "models/failure.hpp"

namespace surely {

void require_c40(const Model& model) {
    if (model.platform.cpu != Cpu::c40) {
        throw Failure("this model is for a generic processor, which has no kernel\n"
                      "Write `cpu: c40` under platform, or try the model with `surely simulate`.");
    }
}

std::vector<GeneratedFile> kernel_files(const Model& model, const SystemAnalysis& system,
                                        const KernelOptions& options) {
    const KernelPlan plan = plan_kernel(model, system, configurations(system).front(), options);
    std::vector<GeneratedFile> files = interface_files(plan);
    files.push_back({"kernel/options.inc", options_text(plan)});
    files.push_back({"kernel/tables.s", tables_text(plan)});
    files.push_back({"kernel/loads.s", loads_text(plan)});
    constexpr std::string_view folder = "kernel-templates/c40/";
    for (const EmbeddedFile& file : embedded_files()) {
        if (file.path.starts_with(folder) && file.path.substr(folder.size()).starts_with("kernel")) {
            files.push_back({std::string(file.path.substr(folder.size())), std::string(file.content)});
        }
    }
    return files;
}

} // namespace surely
