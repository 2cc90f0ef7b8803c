// The floating-point unit against the host's long double, which holds every 40-bit number exactly.
#include "emulator/arithmetic/extended.hpp"

#include <catch2/catch.hpp>

#include <bit>
#include <cmath>
#include <random>

namespace surely::test {
namespace {

using c40::Extended;
using c40::Word;

long double real_value(Extended number) {
    const long double fraction = std::ldexp(static_cast<long double>(number.mantissa & 0x7FFFFFFF), -31);
    return number.exponent == -128 ? 0 : std::ldexp((number.mantissa >> 31 != 0 ? -2 : 1) + fraction, number.exponent);
}

long double last_place(int exponent) {
    return std::ldexp(1.0L, exponent - 31);
}

/// Often with a mantissa at the edge of its range.
Extended random_number(std::mt19937& random) {
    constexpr std::array<Word, 4> edges{0, 0x7FFFFFFF, 0x80000000, 0xFFFFFFFF};
    return {random() % 4 == 0 ? edges.at(random() % 4) : static_cast<Word>(random()),
            static_cast<int>(random() % 41) - 20};
}

TEST_CASE("floating-point results are within their last place of the true ones") {
    std::mt19937 random(31);
    for (int round = 0; round < 10'000; ++round) {
        const Extended left = random_number(random);
        const Extended right = random_number(random);
        const long double x = real_value(left);
        const long double y = real_value(right);
        INFO(x << " and " << y);

        const Extended product = c40::float_product(left, right).value;
        REQUIRE(real_value(product) <= x * y);
        REQUIRE(x * y <= real_value(product) + last_place(product.exponent));
        const long double allowed = 2 * last_place(std::max(left.exponent, right.exponent));
        REQUIRE(std::abs(real_value(c40::float_sum(left, right, 1).value) - (x + y)) < allowed);
        REQUIRE(std::abs(real_value(c40::float_sum(left, right, -1).value) - (x - y)) < allowed);
        REQUIRE(real_value(c40::float_negated(left).value) == -x);
        REQUIRE(c40::as_signed(c40::float_to_integer(left).value) == std::floor(x));
        REQUIRE(real_value(c40::integer_to_float(left.mantissa).value) == c40::as_signed(left.mantissa));
        REQUIRE(std::abs(real_value(c40::float_rounded(left).value) - x) <= 128 * last_place(left.exponent));
        REQUIRE(std::abs(real_value(c40::reciprocal_seed(left).value) * x - 1) < 1.0L / 256);
        REQUIRE(std::abs(real_value(c40::reciprocal_root_seed(left).value) * std::sqrt(std::abs(x)) - 1) < 1.0L / 256);

        const Extended single = c40::from_single(c40::to_single(left));
        const Extended ieee = c40::float_to_ieee(single).value;
        REQUIRE(std::bit_cast<float>(c40::to_single(ieee)) == real_value(single));
        REQUIRE(real_value(c40::float_from_ieee(ieee).value) == real_value(single));
    }
}

TEST_CASE("conversions at the ends of the IEEE range") {
    const auto to_ieee = [](Word single) { return c40::to_single(c40::float_to_ieee(c40::from_single(single)).value); };
    const auto from_ieee = [](Word ieee) { return c40::to_single(c40::float_from_ieee(c40::from_single(ieee)).value); };
    CHECK(to_ieee(0x80000000) == 0);          // zero
    CHECK(to_ieee(0x81400000) == 0);          // below the least normal number
    CHECK(to_ieee(0x81800000) == 0x80800000); // -2^-126
    CHECK(to_ieee(0x7F800000) == 0xFF800000); // -2^128 is minus infinity
    CHECK(from_ieee(0x80000000) == 0x80000000);
    CHECK(from_ieee(0x00000001) == 0x80000000);
    CHECK(from_ieee(0x7F800000) == 0x7F7FFFFF);
    CHECK(from_ieee(0xFF800000) == 0x7F800000);
}

} // namespace
} // namespace surely::test
