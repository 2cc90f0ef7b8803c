#pragma once

#include "models/failure.hpp"
#include "models/model.hpp"

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace surely {

/// Text that is not the value it should be. what() joins both parts.
struct BadValue : Failure {
    explicit BadValue(const std::string& what_is_wrong, const std::string& way_to_mend = {})
        : Failure(way_to_mend.empty() ? what_is_wrong : what_is_wrong + "; " + way_to_mend), problem(what_is_wrong),
          remedy(way_to_mend) {}
    std::string problem;
    std::string remedy;
};

/// A time without a unit, where no unit is set.
struct MissingUnit : BadValue {
    using BadValue::BadValue;
};

enum class TimeUnit : std::uint8_t { ns, us, ms, s, cycles };

std::string_view to_string(TimeUnit unit);

/// Any usual spelling: "us", "µs", "usec", "Microseconds".
std::optional<TimeUnit> find_time_unit(std::string_view word);

/// What gives a time its meaning.
struct TimeContext {
    std::optional<TimeUnit> unit{}; ///< of a bare number
    std::optional<std::int64_t> clock_hz{};
    std::int64_t clocks_per_cycle = 1;
};

TimeContext time_context(const Platform& platform, std::optional<TimeUnit> unit = {});

// The parsers are exact, ignore the locale and throw BadValue.

/// "2.24ms", "2,5 ms", "2_240us", "2.24e-3s", "400 cycles". Zero is a time; a negative one is not.
Duration parse_time(std::string_view text, Rounding rounding, const TimeContext& context = {});

/// The period of a rate such as "25Hz" or "1.5kHz", rounded down.
Duration parse_rate(std::string_view text);

/// A time, or a rate if it ends in Hz. It is above zero.
Duration parse_period(std::string_view text, const TimeContext& context = {});

/// A clock such as "40MHz", rounded down to whole hertz.
std::int64_t parse_frequency(std::string_view text);

/// "12", "-3", "010" (ten) or "0x2FF800".
std::int64_t parse_integer(std::string_view text);

/// "0.25", "1e-6" or "25%".
double parse_number(std::string_view text);

/// The unit that the text of a time ends in, if any.
std::optional<TimeUnit> written_unit(std::string_view text);

/// Whether the text ends in Hz or a multiple of it.
bool is_rate(std::string_view text);

/// The exact number of `unit` in `time`, without the unit: "2.24". Empty where that is no whole number of cycles.
std::optional<std::string> number_of(TimeUnit unit, Duration time, const TimeContext& context = {});

/// The rate that parse_rate turns into `period`, if it has at most six digits: "25Hz".
std::optional<std::string> rate_of(Duration period);

} // namespace surely
