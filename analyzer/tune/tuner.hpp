#pragma once

#include "analyzer/search/trials.hpp"
#include "analyzer/tune/dial.hpp"

#include <cstdint>
#include <limits>
#include <optional>
#include <vector>

namespace surely {

/// A notch for each dial.
using Setting = std::vector<std::int64_t>;

/// A model with dials, which remembers the nearest setting that passed. All of tune's searches try their settings
/// here, so whatever ends them, the best is at hand and has passed the full admission.
class Tuner {
public:
    /// The search must outlive it.
    Tuner(Model model, std::vector<Dial> dials, const Search& search);

    [[nodiscard]] const std::vector<Dial>& dials() const { return dials_; }
    [[nodiscard]] Trials& trials() { return trials_; }

    /// Each dial at one of its named notches, as in `setting_at(&Dial::last)`.
    [[nodiscard]] Setting setting_at(std::int64_t Dial::* notch) const;
    [[nodiscard]] std::vector<Duration> periods_of(const Setting& setting) const;
    [[nodiscard]] double distance(const Setting& setting) const;

    /// Valid until the next call.
    const Model& model_with(const std::vector<Duration>& periods);

    bool passes(const Setting& setting);

    [[nodiscard]] const std::optional<Setting>& best() const { return best_; }
    [[nodiscard]] double best_distance() const { return best_distance_; }

private:
    Model variant_;
    std::vector<Dial> dials_;
    Trials trials_;
    std::optional<Setting> best_;
    double best_distance_ = std::numeric_limits<double>::infinity();
};

} // namespace surely
