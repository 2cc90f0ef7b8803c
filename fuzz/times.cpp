#include "fuzz/target.hpp"
#include "models/quantity.hpp"

#include <functional>

namespace surely::fuzz {

void try_input(std::string_view input) {
    const auto unless_refused = [](const std::function<void()>& parse) {
        try {
            parse();
        } catch (const BadValue& bad) {
            require(!bad.problem.empty(), "a refusal says why");
        }
    };
    unless_refused([&] {
        const TimeContext context{TimeUnit::us, 33'000'000, 2};
        const Duration down = parse_time(input, Rounding::down, context);
        require(parse_time(to_string(down), Rounding::up) == down, "a time reads back as it is written");
        const Duration up = parse_time(input, Rounding::up, context);
        require(down <= up, "rounding up gives no less");
    });
    unless_refused([&] {
        const Duration period = parse_period(input);
        const std::optional<std::string> rate = rate_of(period);
        require(!rate || parse_rate(*rate) == period, "a rate reads back as its period");
    });
    unless_refused([&] { parse_frequency(input); });
    unless_refused([&] { parse_integer(input); });
    unless_refused([&] { parse_number(input); });
}

} // namespace surely::fuzz
