#include "models/time.hpp"

namespace surely {
namespace {

__extension__ using WideTime = __int128;

struct DisplayUnit {
    std::int64_t size;
    const char* symbol;
};

DisplayUnit display_unit(WideTime magnitude) {
    for (const DisplayUnit unit : {DisplayUnit{1'000'000'000, "s"}, {1'000'000, "ms"}, {1'000, "us"}}) {
        if (magnitude >= unit.size) {
            return unit;
        }
    }
    return {1, "ns"};
}

std::string spell(WideTime nanoseconds, const char* separator) {
    const WideTime magnitude = nanoseconds < 0 ? -nanoseconds : nanoseconds;
    const DisplayUnit unit = display_unit(magnitude);
    std::string text = nanoseconds < 0 ? "-" : "";
    text += std::to_string(static_cast<std::int64_t>(magnitude / unit.size));
    if (const auto fraction = static_cast<std::int64_t>(magnitude % unit.size); fraction != 0) {
        // Adding the unit keeps the fraction's leading zeros, behind a 1 that becomes the point.
        std::string digits = std::to_string(unit.size + fraction);
        digits.front() = '.';
        text += digits.substr(0, digits.find_last_not_of('0') + 1);
    }
    return text + separator + unit.symbol;
}

} // namespace

Duration scale(Duration time, std::int64_t numerator, std::int64_t denominator, Rounding rounding) {
    const WideTime product = static_cast<WideTime>(time.ns()) * numerator;
    const WideTime result = (product + (rounding == Rounding::up ? denominator - 1 : 0)) / denominator;
    if (result > Duration::max().ns()) {
        throw TimeOverflow();
    }
    return Duration(static_cast<std::int64_t>(result));
}

std::string to_string(Duration time) {
    return spell(time.ns(), "");
}

std::string to_short_string(Duration time, Rounding rounding) {
    if (time.is_zero()) {
        return "0";
    }
    const WideTime exact = time.ns();
    WideTime step = 1;
    while (exact / step >= 10'000 || exact / step <= -10'000) {
        step *= 10;
    }
    const WideTime excess = (exact % step + step) % step;
    return spell(exact - excess + (rounding == Rounding::up && excess != 0 ? step : 0), " ");
}

} // namespace surely
