#include "models/quantity.hpp"

#include "models/decimal.hpp"
#include "models/spelling.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>

namespace surely {
namespace {

constexpr std::array<std::string_view, 5> unit_symbols{"ns", "us", "ms", "s", "cycles"};
constexpr int second_exponent = 9;

int exponent_of(TimeUnit unit) {
    return std::min(3 * static_cast<int>(unit), second_exponent);
}

Decimal number_in(std::string_view text, std::string_view kind, std::string_view example) {
    const std::optional<Decimal> number = split_number(text);
    if (!number) {
        throw BadValue(fmt::format("{} is not {}", in_quotes(text), kind), fmt::format("write it like {}", example));
    }
    if (number->two_ways && number->mark == ',') {
        std::string whole(trimmed(text));
        std::string fractional = whole;
        fractional[whole.find(',')] = '.';
        whole.erase(whole.find(','), 1);
        throw BadValue(
            fmt::format("{} is ambiguous: its comma may be a decimal comma or separate thousands", in_quotes(text)),
            fmt::format("write {} or {}", in_quotes(fractional), in_quotes(whole)));
    }
    return *number;
}

WideCount digits_of(const Decimal& number, Rounding rounding) {
    return WideCount{number.digits} + (number.cut && rounding == Rounding::up ? 1 : 0);
}

Duration within_range(std::optional<std::int64_t> nanoseconds, std::string_view text) {
    if (!nanoseconds) {
        throw BadValue(fmt::format("{} is out of range", in_quotes(text)), "the longest time is about 292 years");
    }
    return Duration(*nanoseconds);
}

std::optional<int> hertz_exponent(std::string_view unit) {
    const std::string word = lowered(unit);
    if (word == "mhz") {
        return unit == "mHz" ? -3 : 6;
    }
    if (word == "khz" || word == "ghz") {
        return word == "khz" ? 3 : 9;
    }
    return word == "hz" || word == "hertz" || word == "/s" ? std::optional(0) : std::nullopt;
}

/// In hertz, and above zero.
Decimal frequency_in(std::string_view text, std::string_view example) {
    Decimal number = number_in(text, "a frequency", example);
    const std::optional<int> exponent = hertz_exponent(number.unit);
    if (!exponent) {
        throw BadValue(
            fmt::format("{} {}", in_quotes(text), number.unit.empty() ? "has no unit" : "is not a frequency"),
            fmt::format("write it in Hz, kHz, MHz or GHz, like {}", example));
    }
    if (number.negative || number.digits == 0) {
        throw BadValue(fmt::format("a frequency must be above zero, but this is {}", in_quotes(text)));
    }
    number.exponent += *exponent;
    return number;
}

/// digits * 10^-places, without trailing zeros.
std::string with_point(std::int64_t digits, int places) {
    std::string text = fmt::format("{:0{}}", digits, places + 1);
    text.insert(text.size() - static_cast<std::size_t>(places), ".");
    text.erase(text.find_last_not_of('0') + 1);
    return text.back() == '.' ? text.substr(0, text.size() - 1) : text;
}

} // namespace

std::string_view to_string(TimeUnit unit) {
    return unit_symbols.at(static_cast<std::size_t>(unit));
}

std::optional<TimeUnit> find_time_unit(std::string_view word) {
    if (const auto* symbol = std::ranges::find(unit_symbols, word); symbol != unit_symbols.end()) {
        return static_cast<TimeUnit>(symbol - unit_symbols.begin());
    }
    const std::string name = folded(word);
    if (name == "cycles" || name == "cycle" || name == "cyc") {
        return TimeUnit::cycles;
    }
    // The micro sign, and the Greek mu in both cases, since that is what upper-casing makes of it.
    static constexpr std::array<std::pair<std::string_view, TimeUnit>, 10> prefixes{{
        {"", TimeUnit::s},
        {"m", TimeUnit::ms},
        {"milli", TimeUnit::ms},
        {"u", TimeUnit::us},
        {"micro", TimeUnit::us},
        {"\u00B5", TimeUnit::us},
        {"\u03BC", TimeUnit::us},
        {"\u039C", TimeUnit::us},
        {"n", TimeUnit::ns},
        {"nano", TimeUnit::ns},
    }};
    for (const auto& [prefix, unit] : prefixes) {
        for (const std::string_view second : {"s", "sec", "secs", "second", "seconds"}) {
            if (name.size() == prefix.size() + second.size() && name.starts_with(prefix) && name.ends_with(second)) {
                return unit;
            }
        }
    }
    return std::nullopt;
}

TimeContext time_context(const Platform& platform, std::optional<TimeUnit> unit) {
    return {unit, platform.clock_hz, platform.cpu == Cpu::c40 ? 2 : 1};
}

Duration parse_time(std::string_view text, Rounding rounding, const TimeContext& context) {
    const Decimal number = number_in(text, "a time", "10ms, 2.5ms or 250us");
    if (number.negative) {
        throw BadValue(fmt::format("a time cannot be negative, but this is {}", in_quotes(text)));
    }
    const std::optional<TimeUnit> unit = number.unit.empty() ? context.unit : find_time_unit(number.unit);
    if (!unit && !number.unit.empty()) {
        if (hertz_exponent(number.unit)) {
            throw BadValue(fmt::format("{} is a rate, not a time", in_quotes(text)),
                           "write a time, or use `rate` in place of `period`");
        }
        throw BadValue(fmt::format("{} has the unknown unit {}", in_quotes(text), in_quotes(number.unit)),
                       "use " + alternatives(unit_symbols));
    }
    if (number.digits == 0) {
        return {};
    }
    if (!unit) {
        throw MissingUnit(fmt::format("{} has no unit", in_quotes(text)),
                          fmt::format("write the unit, as in {}ms", number.text.substr(0, 30)));
    }
    if (*unit != TimeUnit::cycles) {
        return within_range(
            scaled_quotient(digits_of(number, rounding), 1, number.exponent + exponent_of(*unit), rounding), text);
    }
    if (!context.clock_hz) {
        throw BadValue(fmt::format("{} is in cycles, but there is no clock", in_quotes(text)),
                       "give `clock` under platform, such as `clock: 40MHz`, or write a time");
    }
    return within_range(scaled_quotient(digits_of(number, rounding) * static_cast<WideCount>(context.clocks_per_cycle),
                                        static_cast<WideCount>(*context.clock_hz), number.exponent + second_exponent,
                                        rounding),
                        text);
}

Duration parse_rate(std::string_view text) {
    const Decimal rate = frequency_in(text, "100Hz");
    const Duration period = within_range(
        scaled_quotient(1, digits_of(rate, Rounding::up), second_exponent - rate.exponent, Rounding::down), text);
    if (period.is_zero()) {
        throw BadValue(fmt::format("{} is a period of less than 1 ns", in_quotes(text)));
    }
    return period;
}

Duration parse_period(std::string_view text, const TimeContext& context) {
    const Duration period = is_rate(text) ? parse_rate(text) : parse_time(text, Rounding::down, context);
    if (period.is_zero()) {
        throw BadValue(fmt::format("a period must be at least 1 ns, but this is {}", in_quotes(text)));
    }
    return period;
}

std::int64_t parse_frequency(std::string_view text) {
    const Decimal clock = frequency_in(text, "40MHz");
    const std::int64_t hertz = scaled_quotient(clock.digits, 1, clock.exponent, Rounding::down).value_or(0);
    if (hertz == 0 || hertz > 1'000'000'000'000) {
        throw BadValue(fmt::format("{} is out of range", in_quotes(text)), "a clock is from 1Hz to 1000GHz");
    }
    return hertz;
}

std::int64_t parse_integer(std::string_view text) {
    constexpr std::string_view kind = "a whole number";
    if (const std::string_view bare = trimmed(text); bare.starts_with("0x") || bare.starts_with("0X")) {
        std::string digits(bare.substr(2));
        std::erase(digits, '_');
        std::int64_t value = 0;
        const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value, 16);
        if (error != std::errc{} || end != digits.data() + digits.size() || digits.starts_with('-')) {
            throw BadValue(fmt::format("{} is not {}", in_quotes(text), kind));
        }
        return value;
    }
    const Decimal number = number_in(text, kind, "3");
    const std::optional<std::int64_t> value = scaled_quotient(number.digits, 1, number.exponent, Rounding::down);
    if (!value) {
        throw BadValue(fmt::format("{} is out of range", in_quotes(text)));
    }
    if (!number.unit.empty() ||
        value != scaled_quotient(digits_of(number, Rounding::up), 1, number.exponent, Rounding::up)) {
        throw BadValue(fmt::format("{} is not {}", in_quotes(text), kind));
    }
    return number.negative ? -*value : *value;
}

double parse_number(std::string_view text) {
    const Decimal number = number_in(text, "a number", "0.25, 1e-6 or 25%");
    if (!number.unit.empty() && number.unit != "%") {
        throw BadValue(fmt::format("{} is not a plain number", in_quotes(text)), "leave out " + in_quotes(number.unit));
    }
    const std::string plain = fmt::format("{}e{}", number.digits, number.exponent - (number.unit.empty() ? 0 : 2));
    double value = 0;
    if (std::from_chars(plain.data(), plain.data() + plain.size(), value).ec != std::errc{}) {
        throw BadValue(fmt::format("{} is out of range", in_quotes(text)));
    }
    return number.negative ? -value : value;
}

std::optional<TimeUnit> written_unit(std::string_view text) {
    const std::optional<Decimal> number = split_number(text);
    return number ? find_time_unit(number->unit) : std::nullopt;
}

bool is_rate(std::string_view text) {
    const std::optional<Decimal> number = split_number(text);
    return number && hertz_exponent(number->unit);
}

std::optional<std::string> number_of(TimeUnit unit, Duration time, const TimeContext& context) {
    if (unit != TimeUnit::cycles) {
        return with_point(time.ns(), exponent_of(unit));
    }
    const WideCount clocks = static_cast<WideCount>(time.ns()) * static_cast<WideCount>(context.clock_hz.value_or(0));
    const WideCount cycle = static_cast<WideCount>(context.clocks_per_cycle) * 1'000'000'000;
    if (!context.clock_hz || clocks % cycle != 0 || clocks / cycle > static_cast<WideCount>(Duration::max().ns())) {
        return std::nullopt;
    }
    return std::to_string(static_cast<std::int64_t>(clocks / cycle));
}

std::optional<std::string> rate_of(Duration period) {
    for (int places = 0; places <= 6 && period > Duration{}; ++places) {
        const std::int64_t digits =
            *scaled_quotient(1, static_cast<WideCount>(period.ns()), second_exponent + places, Rounding::down);
        const std::string rate = with_point(digits, places) + "Hz";
        if (digits > 0 && digits <= 1'000'000 && parse_rate(rate) == period) {
            return rate;
        }
    }
    return std::nullopt;
}

} // namespace surely
