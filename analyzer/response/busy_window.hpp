#pragma once

#include "analyzer/analysis.hpp"
#include "analyzer/response/demand_table.hpp"

#include <cstddef>

namespace surely::rta {

/// One task of a DemandTable, and what it waits for.
struct Subject {
    std::size_t slot = 0;
    std::size_t end = 0; ///< every other slot before this one interferes
    Duration blocking{};
    Duration floor{}; ///< its first job's window is known to be no shorter
};

struct Solution {
    Response response{};
    Duration floor{}; ///< its first job's window, as far as that was followed
};

/// The longest response over all jobs of the busy window (Lehoczky; with jitter, Tindell, Burns and Wellings).
Solution worst_response(DemandTable& table, const Subject& subject, WorkLimit& limit);

/// The same, but it stops as soon as `meets(response, deadline)` is settled. A time past the deadline may then be
/// too short, and is marked exact only if the miss is certain.
Solution response_against(Duration deadline, DemandTable& table, const Subject& subject, WorkLimit& limit);

/// What is left of `window` after all the work released in it, the subject's own included. It can be negative.
inline Duration room_in(Duration window, const DemandTable& table, const Subject& subject, WorkLimit& limit) {
    if (window <= 0_ns || window == Duration::max()) {
        return Duration(-1);
    }
    return window - table.work(subject.end, window, limit);
}

} // namespace surely::rta
