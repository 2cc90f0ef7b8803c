#pragma once

#include <compare>
#include <cstdint>
#include <limits>
#include <stdexcept>
#include <string>

namespace surely {

/// Thrown where a time would leave the 64-bit range (about 292 years).
struct TimeOverflow : std::overflow_error {
    TimeOverflow() : std::overflow_error("a time exceeds the 64-bit nanosecond range") {}
};

/// A length of time in whole nanoseconds. Arithmetic throws TimeOverflow rather than wrap.
class Duration {
public:
    constexpr Duration() = default;
    constexpr explicit Duration(std::int64_t nanoseconds) : ns_(nanoseconds) {}

    static constexpr Duration max() { return Duration(std::numeric_limits<std::int64_t>::max()); }

    [[nodiscard]] constexpr std::int64_t ns() const { return ns_; }
    [[nodiscard]] constexpr bool is_zero() const { return ns_ == 0; }

    friend constexpr auto operator<=>(Duration, Duration) = default;

    constexpr Duration& operator+=(Duration other) { return checked(__builtin_add_overflow(ns_, other.ns_, &ns_)); }
    constexpr Duration& operator-=(Duration other) { return checked(__builtin_sub_overflow(ns_, other.ns_, &ns_)); }
    constexpr Duration& operator*=(std::int64_t factor) { return checked(__builtin_mul_overflow(ns_, factor, &ns_)); }

    friend constexpr Duration operator+(Duration left, Duration right) { return left += right; }
    friend constexpr Duration operator-(Duration left, Duration right) { return left -= right; }
    friend constexpr Duration operator*(Duration time, std::int64_t factor) { return time *= factor; }
    friend constexpr Duration operator*(std::int64_t factor, Duration time) { return time *= factor; }
    friend constexpr Duration operator%(Duration time, Duration step) { return Duration(time.ns_ % step.ns_); }

private:
    constexpr Duration& checked(bool overflowed) {
        if (overflowed) {
            throw TimeOverflow();
        }
        return *this;
    }

    std::int64_t ns_ = 0;
};

/// How many whole steps fit in `time`. There is no `/`, so that every division names its rounding.
/// `time` is not negative and `step` is positive.
constexpr std::int64_t floor_div(Duration time, Duration step) {
    return time.ns() / step.ns();
}

/// How many steps cover `time`. `time` is not negative and `step` is positive.
constexpr std::int64_t ceil_div(Duration time, Duration step) {
    return floor_div(time, step) + ((time % step).is_zero() ? 0 : 1);
}

/// Periods and deadlines round down, costs up.
enum class Rounding : std::uint8_t { down, up };

/// time * numerator / denominator without intermediate overflow. No argument is negative.
Duration scale(Duration time, std::int64_t numerator, std::int64_t denominator, Rounding rounding);

/// For display only: no verdict rests on it.
constexpr double ratio(Duration part, Duration whole) {
    return static_cast<double>(part.ns()) / static_cast<double>(whole.ns());
}

/// Exact, in the largest unit that keeps a whole part, as a model would spell it: "2.24ms".
std::string to_string(Duration time);

/// Four significant digits and a space, for tables: "2.241 ms". Bounds round up, slack down.
std::string to_short_string(Duration time, Rounding rounding);

inline namespace literals {
constexpr Duration operator""_ns(unsigned long long count) {
    return Duration(static_cast<std::int64_t>(count));
}
constexpr Duration operator""_us(unsigned long long count) {
    return operator""_ns(count) * 1'000;
}
constexpr Duration operator""_ms(unsigned long long count) {
    return operator""_ns(count) * 1'000'000;
}
constexpr Duration operator""_s(unsigned long long count) {
    return operator""_ns(count) * 1'000'000'000;
}
} // namespace literals

} // namespace surely
