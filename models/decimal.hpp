#pragma once

#include "models/time.hpp"

#include <cstdint>
#include <optional>
#include <string_view>

namespace surely {

/// A number as it was written, digits * 10^exponent, and the text after it.
struct Decimal {
    bool negative = false;
    std::uint64_t digits = 0; ///< the first 19 that count
    bool cut = false;         ///< a later digit was not zero
    int exponent = 0;
    char mark = 0;         ///< the decimal mark that it uses or, by its thousands, implies
    bool two_ways = false; ///< 1,500 or 1.500, where the mark could also separate thousands
    std::string_view text{};
    std::string_view unit{};
};

/// Empty unless `text` begins with a well-formed number. A lone `.` or `,` is taken as the decimal mark.
std::optional<Decimal> split_number(std::string_view text);

__extension__ using WideCount = unsigned __int128;

/// numerator * 10^exponent / denominator; empty beyond 63 bits. Both terms are under 2^66 and the second is not 0.
std::optional<std::int64_t> scaled_quotient(WideCount numerator, WideCount denominator, int exponent,
                                            Rounding rounding);

} // namespace surely
