#pragma once

#include "analyzer/response/few_releases.hpp"
#include "analyzer/response/release_calendar.hpp"
#include "analyzer/response/sweep.hpp"

namespace surely::rta {

/// The work that the ranks so far release in a window. The last tasks of a level mostly have one job in it, so only
/// those before them are counted, by whichever means is quickest for their number.
class RankWork {
public:
    RankWork(std::span<const Demand> overheads, std::span<const RankedDemand> tasks)
        : overheads_(overheads), tasks_(tasks), second_job_from_(tasks.size() + 1, Duration::max()) {
        for (std::size_t task = tasks.size(); task-- > 0;) {
            const Demand& demand = tasks[task].demand;
            second_job_from_[task] = std::min(second_job_from_[task + 1], demand.period - demand.jitter);
        }
        for (const Demand& overhead : overheads) {
            single_jobs_ = capped_sum(single_jobs_, overhead.cost);
        }
        counted_jobs_ = single_jobs_;
    }

    /// How many tasks it has taken.
    [[nodiscard]] std::size_t end() const { return end_; }
    [[nodiscard]] Duration single_jobs() const { return single_jobs_; }

    void take_next() { single_jobs_ = capped_sum(single_jobs_, tasks_[end_++].demand.cost); }

    /// As ReleaseCalendar::next_window.
    [[gnu::always_inline]] Duration next_window(Duration window, Duration blocking, WorkLimit& limit) {
        for (; counted_ < end_ && second_job_from_[counted_] < window; ++counted_) {
            counted_jobs_ = capped_sum(counted_jobs_, tasks_[counted_].demand.cost);
        }
        Duration work = capped_sum(blocking, single_jobs_ - counted_jobs_);
        const std::size_t slots = overheads_.size() + counted_;
        if (slots >= ReleaseCalendar::fewest_demands) {
            table();
            return tables_->calendar.next_window(slots, window, work, limit);
        }
        if (slots > FewReleases::capacity) {
            return capped_sum(work, table().work(slots, window, limit));
        }
        limit.spend_divisions(slots);
        for (std::size_t slot = few_.size(); slot < slots; ++slot) {
            few_.add(slot < overheads_.size() ? overheads_[slot] : tasks_[slot - overheads_.size()].demand);
        }
        return capped_sum(work, few_.work(window));
    }

    /// The overheads and the tasks taken. A small set seldom needs it, and is solved in the time it takes to build.
    DemandTable& table() {
        if (!tables_) {
            tables_.emplace(overheads_, tasks_.size());
        }
        for (; tabled_ < end_; ++tabled_) {
            tables_->table.set(overheads_.size() + tabled_, tasks_[tabled_].demand);
        }
        return tables_->table;
    }

private:
    struct Tables {
        Tables(std::span<const Demand> overheads, std::size_t tasks) : table(overheads, tasks) {}

        DemandTable table;
        ReleaseCalendar calendar{table};
    };

    std::span<const Demand> overheads_;
    std::span<const RankedDemand> tasks_;
    std::vector<Duration> second_job_from_; ///< a window up to this holds one job of this task and each later one
    FewReleases few_;
    std::optional<Tables> tables_;
    std::size_t end_ = 0;
    std::size_t counted_ = 0;
    std::size_t tabled_ = 0;
    Duration single_jobs_;  ///< one of each overhead and of each task taken
    Duration counted_jobs_; ///< the same for those that are counted
};

} // namespace surely::rta
