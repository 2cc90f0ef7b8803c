#pragma once

#include "analyzer/analysis.hpp"
#include "analyzer/search/search.hpp"

#include <cstddef>
#include <exception>
#include <optional>

namespace surely {

/// Thrown by a trial once the search is stopped or its work is spent.
struct SearchEnded : std::exception {};

/// Runs `search` and says whether it came to its own end.
template <typename Work>
bool completes(const Work& search) {
    try {
        search();
        return true;
    } catch (const SearchEnded&) {
        return false;
    }
}

/// The work of so many steps of the analysis, in the units of Trials::spend: about nanoseconds.
constexpr double time_of_steps(std::int64_t steps) {
    return 0.4 * static_cast<double>(steps);
}

/// Judges variants of a model by the full admission, against an allowance of work. Work is counted, never timed;
/// an allowance is given as the time that so much work roughly takes.
class Trials {
public:
    /// `search` must outlive it.
    Trials(const Search& search, Duration allowance);

    /// Replaces what is left.
    void allow(Duration allowance);

    /// Lets what follows take only this much of what is left.
    void ration(Duration allowance);

    /// Counts work that is done outside a trial.
    void spend(double work);

    /// Every task gets what it asked for, in every mode. A variant whose times overflow does not pass.
    bool passes(const Model& variant);

    /// It passes, and the target takes it.
    bool is_viable(const Model& variant) { return passes(variant) && target_takes(variant); }

    [[nodiscard]] bool target_takes(const Model& variant) const;

    /// Empty where times overflow. `mode` is ignored in a model without modes.
    std::optional<Analysis> analysis_of(const Model& variant, std::size_t mode);

private:
    const Search& search_;
    double left_ = 0;
    double kept_back_ = 0;
};

TargetCosts costs_of(const Model& model, const Search& search);

/// The tick that releases the model's tasks, written or chosen by the target; zero if there is none.
Duration tick_in_force(const Model& model, const Search& search);

/// A model and a search as they are once search.mode is chosen: the mode's values stand as the tasks' own, and
/// the target is still asked about the whole model.
struct Focus {
    Model model{};
    Search search{};
};

Focus focus_on_mode(const Model& model, const Search& search);

} // namespace surely
