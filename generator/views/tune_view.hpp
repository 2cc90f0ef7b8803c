#pragma once

#include "analyzer/analysis.hpp"
#include "analyzer/tune/tune.hpp"

#include <string>

namespace surely {

/// A tuning, with the verdicts before and after it.
class TuningView {
public:
    /// `model` is whole. Without search.mode, the first mode that fails as it stands is the one shown.
    TuningView(const Model& model, const Tuning& tuning, const Search& search);

    [[nodiscard]] std::string text(bool color) const;
    [[nodiscard]] std::string json() const;

private:
    struct Side {
        Model model; ///< in the mode shown
        Analysis analysis;
    };

    const Model& whole_;
    const Tuning& tuning_;
    std::string mode_;
    Side before_;
    Side after_;
};

} // namespace surely
