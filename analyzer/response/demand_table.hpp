#pragma once

#include "analyzer/response/demand.hpp"
#include "analyzer/response/fluid.hpp"
#include "analyzer/response/vector_sums.hpp"
#include "analyzer/response/work_limit.hpp"

#include <cstddef>
#include <span>
#include <vector>

namespace surely::rta {

/// Demands in numbered slots, most urgent first, with sums over the first `end` slots. An empty slot costs nothing.
class DemandTable {
public:
    /// `first` fills the first slots, and `more` empty ones follow.
    DemandTable(std::span<const Demand> first, std::size_t more);

    void set(std::size_t slot, const Demand& demand);
    void clear(std::size_t slot) { set(slot, nothing); }

    [[nodiscard]] std::size_t size() const { return demands_.size(); }
    [[nodiscard]] std::span<const Demand> first(std::size_t end) const { return {demands_.data(), end}; }

    /// The work released in a window that is not empty. Exact, but capped at Duration::max().
    Duration work(std::size_t end, Duration window, WorkLimit& limit) const {
        limit.spend(static_cast<std::int64_t>(end) + 4 * WorkLimit::steps_per_division);
        if (window <= longest_vector_window - longest_jitter_) {
            const double sum = sums_->work(blocks_.data(), end, static_cast<double>(window.ns()));
            if (sum < exact_sum_limit) {
                return Duration(static_cast<std::int64_t>(sum));
            }
        }
        return work_in_integers(end, window, limit);
    }

    Fluid fluid(std::size_t end);

private:
    static constexpr Demand nothing{Duration::max(), {}, {}};

    Duration work_in_integers(std::size_t end, Duration window, WorkLimit& limit) const;
    void add_fluid(std::size_t slot, const Fluid& change);

    std::vector<Demand> demands_;
    std::vector<DemandBlock> blocks_;
    std::vector<Fluid> fluid_tree_; ///< a Fenwick tree, built at the first need
    Duration longest_jitter_;
    const VectorSums* sums_ = &available_vector_sums().front();
};

} // namespace surely::rta
