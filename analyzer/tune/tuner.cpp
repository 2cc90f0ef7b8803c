#include "analyzer/tune/tuner.hpp"

#include <utility>

namespace surely {

Tuner::Tuner(Model model, std::vector<Dial> dials, const Search& search)
    : variant_(std::move(model)), dials_(std::move(dials)), trials_(search, Duration()) {}

Setting Tuner::setting_at(std::int64_t Dial::* notch) const {
    Setting setting;
    setting.reserve(dials_.size());
    for (const Dial& dial : dials_) {
        setting.push_back(dial.*notch);
    }
    return setting;
}

std::vector<Duration> Tuner::periods_of(const Setting& setting) const {
    std::vector<Duration> periods(dials_.size());
    for (std::size_t index = 0; index < dials_.size(); ++index) {
        periods[index] = dials_[index].period(setting[index]);
    }
    return periods;
}

double Tuner::distance(const Setting& setting) const {
    double sum = 0;
    for (std::size_t index = 0; index < dials_.size(); ++index) {
        sum += dials_[index].distance(setting[index]);
    }
    return sum;
}

const Model& Tuner::model_with(const std::vector<Duration>& periods) {
    for (std::size_t index = 0; index < dials_.size(); ++index) {
        variant_.tasks[dials_[index].task].period = periods[index];
    }
    return variant_;
}

bool Tuner::passes(const Setting& setting) {
    if (!trials_.is_viable(model_with(periods_of(setting)))) {
        return false;
    }
    if (const double found = distance(setting); !best_ || found < best_distance_) {
        best_ = setting;
        best_distance_ = found;
    }
    return true;
}

} // namespace surely
