#include "analyzer/simulation/events.hpp"

#include <unordered_set>

namespace surely {

std::vector<std::string_view> resource_names(const Model& model) {
    std::vector<std::string_view> names;
    std::unordered_set<std::string_view> seen;
    for (const Task& task : model.tasks) {
        for (const ResourceUse& use : task.uses) {
            if (task.enabled && seen.insert(use.resource).second) {
                names.push_back(use.resource);
            }
        }
    }
    return names;
}

} // namespace surely
