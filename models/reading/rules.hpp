#pragma once

#include "models/reading/reading.hpp"

// What must hold between keys. A value that failed to read is at its default here, and must not cause a second error.
namespace surely::reading {

void task_rules(Reading& reading, const Entries& entries, Task& task);
void mode_task_rules(Reading& reading, const Entries& entries, ModeOverride& change);
void reservation_rules(Reading& reading, const Entries& entries, Reservation& reservation);
void model_rules(Reading& reading, const Entries& entries, Model& model);

inline bool mentions_period(const Entries& entries) {
    return entries.mentions("period") || entries.mentions("rate");
}

/// Warns of each key that only the C40's firmware uses, unless the model is for it.
void only_for_firmware(Reading& reading, const Entries& entries, std::initializer_list<std::string_view> keys);

} // namespace surely::reading
