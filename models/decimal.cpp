#include "models/decimal.hpp"

#include "models/spelling.hpp"

#include <algorithm>
#include <string>

namespace surely {
namespace {

std::size_t digits_at(std::string_view text, std::size_t at) {
    std::size_t end = at;
    while (end < text.size() && is_digit(text[end])) {
        ++end;
    }
    return end - at;
}

/// The size of a space or an apostrophe at `at` that separates thousands, or 0.
std::size_t group_gap(std::string_view text, std::size_t at) {
    const std::string_view rest = text.substr(at);
    const std::size_t size = rest.starts_with('\'') ? 1 : rest.starts_with("\u2019") ? 3 : leading_space(rest);
    return size > 0 && at > 0 && is_digit(text[at - 1]) && digits_at(text, at + size) == 3 ? size : 0;
}

/// Takes the digits, points and commas from the front of `text`.
std::string take_figures(std::string_view& text) {
    std::string figures;
    std::size_t at = 0;
    while (at < text.size()) {
        if (is_digit(text[at]) || text[at] == '.' || text[at] == ',') {
            figures += text[at++];
        } else if (text[at] == '_' && at > 0 && digits_at(text, at + 1) > 0) {
            ++at;
        } else if (const std::size_t gap = group_gap(text, at)) {
            at += gap;
        } else {
            break;
        }
    }
    text.remove_prefix(at);
    return figures;
}

int take_exponent(std::string_view& text) {
    if (text.size() < 2 || (text[0] != 'e' && text[0] != 'E')) {
        return 0;
    }
    const bool negative = text[1] == '-';
    const std::size_t first = negative || text[1] == '+' ? 2 : 1;
    const std::size_t count = digits_at(text, first);
    int exponent = 0;
    for (const char digit : text.substr(first, count)) {
        exponent = std::min(10 * exponent + (digit - '0'), 100'000'000); // more than a file has digits
    }
    text.remove_prefix(count == 0 ? 0 : first + count);
    return negative ? -exponent : exponent;
}

/// Whether `whole` is like 12,345,678.
bool in_thousands(std::string_view whole, char separator) {
    const std::size_t lead = digits_at(whole, 0);
    if (lead == 0 || lead > 3 || whole.front() == '0') {
        return false;
    }
    for (std::size_t at = lead; at < whole.size(); at += 4) {
        if (whole[at] != separator || digits_at(whole, at + 1) != 3) {
            return false;
        }
    }
    return true;
}

/// Where the fraction begins, or the end. Empty if the points and commas make no number.
std::optional<std::size_t> settle_mark(std::string_view figures, Decimal& number) {
    const std::size_t last = figures.find_last_of(".,");
    if (last == std::string_view::npos) {
        return figures.size();
    }
    const char other = figures[last] == '.' ? ',' : '.';
    number.mark = figures[last];
    if (figures.find_first_of(".,") == last) {
        number.two_ways = in_thousands(figures, number.mark);
        return number.mark == ',' && (last == 0 || last + 1 == figures.size()) ? std::nullopt : std::optional(last);
    }
    if (in_thousands(figures, number.mark)) {
        number.mark = other;
        return figures.size();
    }
    return in_thousands(figures.substr(0, last), other) ? std::optional(last) : std::nullopt;
}

} // namespace

std::optional<Decimal> split_number(std::string_view text) {
    text = trimmed(text);
    Decimal number;
    std::string_view rest = text;
    for (const std::string_view sign : {"-", "\u2212", "+"}) {
        if (text.starts_with(sign)) {
            number.negative = sign != "+";
            rest.remove_prefix(sign.size());
        }
    }
    const std::string figures = take_figures(rest);
    const std::optional<std::size_t> fraction = settle_mark(figures, number);
    if (!fraction || std::ranges::none_of(figures, is_digit)) {
        return std::nullopt;
    }
    for (std::size_t at = 0; at < figures.size(); ++at) {
        if (!is_digit(figures[at])) {
            continue;
        }
        if (number.digits < 1'000'000'000'000'000'000U) {
            number.digits = 10 * number.digits + static_cast<unsigned>(figures[at] - '0');
        } else {
            number.cut = number.cut || figures[at] != '0';
            ++number.exponent;
        }
        number.exponent -= at > *fraction ? 1 : 0;
    }
    const std::size_t before_exponent = rest.size();
    number.exponent += take_exponent(rest);
    number.two_ways = number.two_ways && rest.size() == before_exponent;
    number.negative = number.negative && number.digits != 0;
    number.text = text.substr(0, text.size() - rest.size());
    number.unit = trimmed(rest);
    return number;
}

std::optional<std::int64_t> scaled_quotient(WideCount numerator, WideCount denominator, int exponent,
                                            Rounding rounding) {
    if (numerator == 0) {
        return 0;
    }
    for (; exponent > 0; --exponent) {
        if (__builtin_mul_overflow(numerator, 10U, &numerator)) {
            return std::nullopt;
        }
    }
    // Once the quotient is below 1, more powers of ten change neither rounding.
    for (; exponent < 0 && denominator <= numerator; ++exponent) {
        denominator *= 10;
    }
    const bool round_up = rounding == Rounding::up && numerator % denominator != 0;
    const WideCount quotient = numerator / denominator + (round_up ? 1 : 0);
    if (quotient > static_cast<WideCount>(Duration::max().ns())) {
        return std::nullopt;
    }
    return static_cast<std::int64_t>(quotient);
}

} // namespace surely
