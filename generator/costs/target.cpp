#include "generator/costs/target.hpp"

namespace surely {

std::vector<Diagnostic> check_target(const Model& model) {
    if (model.platform.cpu == Cpu::generic) {
        return {};
    }
    return {{Severity::error, model.platform.location, "the C40 kernel's costs are not built yet", "use cpu: generic"}};
}

TargetCosts target_costs(const Model& /*model*/) {
    return {};
}

} // namespace surely
