#pragma once

#include "analyzer/response/demand_table.hpp"

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

namespace surely::rta {

/// The work of a table that only grows, for windows that stay near each other. The releases in a stretch of time
/// are laid out once in buckets, so a question costs the buckets it moves over and not the number of tasks.
/// Any other window is counted by the table.
class ReleaseCalendar {
public:
    /// Fewer demands are counted sooner by the table.
    static constexpr std::size_t fewest_demands = 1536;

    explicit ReleaseCalendar(const DemandTable& table) : table_(table) {}

    /// The work of the first `end` slots in `window`, plus `extra`, if that fits the window. Otherwise a longer window,
    /// short of which none fits. `end` never falls, and the slots before it never change.
    Duration next_window(std::size_t end, Duration window, Duration extra, WorkLimit& limit);

private:
    static constexpr std::uint32_t no_release = UINT32_MAX;

    struct Release {
        Release(std::int64_t at, std::uint32_t of, std::uint32_t after) : time(at), slot(of), next(after) {}

        std::int64_t time; ///< from start_
        std::uint32_t slot;
        std::uint32_t next; ///< in the same bucket
    };
    struct Bucket {
        std::int64_t work = 0;
        std::uint32_t first = no_release;
    };

    [[nodiscard]] bool covers(Duration window) const { return window >= start_ && window - start_ < length_; }
    void lay_out(std::size_t end, Duration window);
    void enter(const Demand& demand, std::size_t slot);
    void move_cursor(std::size_t bucket, WorkLimit& limit);

    const DemandTable& table_;
    std::size_t entered_ = 0;
    std::int64_t credit_ = 0; ///< steps that the table would have taken, less those spent on laying out

    Duration start_;
    Duration length_;
    int bucket_bits_ = 0;
    std::vector<Release> releases_;
    std::vector<Bucket> buckets_;
    std::size_t cursor_ = 0;
    std::int64_t work_before_cursor_ = 0;
    Duration all_work_; ///< up to the end of the stretch: no sum overflows unless this does

    // Demands with so many releases that counting them each time is cheaper.
    Duration frequent_below_;
    std::optional<DemandTable> frequent_;
    std::size_t frequent_count_ = 0;
};

} // namespace surely::rta
