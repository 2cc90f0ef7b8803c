#pragma once

#include "models/importing/mast_system.hpp"

namespace surely::importing {

/// The activities that one server runs in a row for one external event. It becomes a task.
struct Stage {
    std::string name{};
    const Term* transaction = nullptr;
    const Term* event = nullptr;
    const Term* parameters = nullptr; ///< the server's
    std::vector<const Term*> operations{};
    std::optional<Duration> deadline{};
    bool soft = false;  ///< it has deadlines, and none is hard
    bool timed = false; ///< the system timer starts it, or a stage before it
    bool first = false; ///< of its event

    [[nodiscard]] std::string policy() const { return parameters->key("type"); }
    [[nodiscard]] bool is_interrupt() const { return policy() == "interrupt_fp_policy"; }
    [[nodiscard]] std::optional<std::int64_t> priority() const;
};

/// Follows each external event of each transaction through its handlers.
std::vector<Stage> stages_of(MastSystem& system);

} // namespace surely::importing
