#include "models/editor.hpp"
#include "fuzz/target.hpp"

#include <functional>

namespace surely::fuzz {
namespace {

/// One edit of each kind, at a task that the input chooses.
Edit chosen_edit(std::size_t choice, std::size_t task) {
    const Place place{Section::task, task};
    const std::vector<Edit> edits{
        SetKey{place, "period", 123_ms},
        SetKey{place, "jitter", 1_us},
        SetKey{place, "name", std::string("a: \"b\"")},
        SetKey{{Section::platform}, "tick", 1_ms},
        SetKey{{Section::mode_task, 0, task}, "wcet", 1_s},
        RemoveKey{place, "typical"},
        AddEntry{{Section::use, task}, {{"resource", std::string("bus")}, {"hold", 1_ns}}},
        DuplicateEntry{place, "copy"},
        RemoveEntry{place},
    };
    return edits[choice % edits.size()];
}

} // namespace

void try_input(std::string_view input) {
    const ReadResult source = read_model(std::string(input));
    require(source.model || !render_diagnostics(source).empty(), "a refusal says why");
    if (!source.model) {
        return;
    }
    const std::vector<Task>& before = source.model->tasks;
    const std::size_t hash = std::hash<std::string_view>{}(input);
    const std::size_t task = hash / 64 % before.size();
    std::optional<Model> after;
    try {
        after = edit_model(source, {chosen_edit(hash % 64, task)}).model;
    } catch (const Failure&) {
        return; // a refusal loses nothing
    }
    for (std::size_t index = 0; after && index < before.size(); ++index) {
        if (index != task) {
            const Task& kept = after->tasks.at(index < task ? index : index + after->tasks.size() - before.size());
            require(kept.name == before[index].name && kept.period == before[index].period &&
                        kept.jitter == before[index].jitter && kept.typical == before[index].typical &&
                        kept.uses.size() == before[index].uses.size(),
                    "the other tasks are as they were");
        }
    }
}

} // namespace surely::fuzz
