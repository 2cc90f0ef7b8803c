#include "models/time.hpp"

#include "tests/support/catch.hpp"

using namespace surely;

TEST_CASE("time arithmetic throws rather than wrap") {
    CHECK_THROWS_AS(Duration::max() + 1_ns, TimeOverflow);
    CHECK_THROWS_AS(Duration::max() * 2, TimeOverflow);
    CHECK_THROWS_AS(scale(Duration::max(), 3, 2, Rounding::down), TimeOverflow);
    CHECK(scale(Duration::max(), 7, 7, Rounding::up) == Duration::max());
}

TEST_CASE("every division names its rounding") {
    CHECK(floor_div(7_ms, 2_ms) == 3);
    CHECK(ceil_div(7_ms, 2_ms) == 4);
    CHECK(ceil_div(8_ms, 2_ms) == 4);
    CHECK(scale(1_s, 1, 3, Rounding::down) == 333'333'333_ns);
    CHECK(scale(1_s, 1, 3, Rounding::up) == 333'333'334_ns);
}

TEST_CASE("times print exactly, or rounded to the side asked for") {
    CHECK(to_string(2240_us) == "2.24ms");
    CHECK(to_string(1'000'000'001_ns) == "1.000000001s");
    CHECK(to_short_string(2'240'001_ns, Rounding::up) == "2.241 ms");
    CHECK(to_short_string(2'240'999_ns, Rounding::down) == "2.24 ms");
    CHECK(to_short_string(999'999_ns, Rounding::up) == "1 ms");
    CHECK(to_short_string(Duration(-2'240'001), Rounding::down) == "-2.241 ms");
}
