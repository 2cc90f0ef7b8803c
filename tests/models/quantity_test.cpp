#include "models/quantity.hpp"
#include "tests/support/catch.hpp"

namespace surely {
namespace {

TEST_CASE("every usual spelling of a time is exact") {
    const char* text =
        GENERATE("2240.0us", "2.24 ms", "2.24e-3s", "2240 \u00B5s", "2240 \u03BCs", "2_240us", "2.24 msec", "2,24ms",
                 "2 240 us", "2'240us", "2\u202F240\u00A0US", "2,240.0us", "2.240,0us", "2,240,000ns", ".00224s",
                 "+02.24 Milliseconds", "0,00224 s", "2.2400000000000000000000000ms");
    CAPTURE(text);
    CHECK(parse_time(text, Rounding::down) == 2'240_us);
    CHECK(parse_time(text, Rounding::up) == 2'240_us);
}

TEST_CASE("what does not divide evenly rounds as asked") {
    const auto [text, down, up] = GENERATE(table<const char*, std::int64_t, std::int64_t>({
        {"1.5ns", 1, 2},
        {"1e-400s", 0, 1},
        {"1.00000000000000000000000001s", 1'000'000'000, 1'000'000'001},
        {"9007199254740993ns", 9'007'199'254'740'993, 9'007'199'254'740'993},
        {"9223372036.854775807s", Duration::max().ns(), Duration::max().ns()},
        {"1 cycle", 66, 67}, // two clocks of 30 MHz
        {"010", 10'000'000, 10'000'000},
        {"08", 8'000'000, 8'000'000},
    }));
    const TimeContext context{TimeUnit::ms, 30'000'000, 2};
    CHECK(parse_time(text, Rounding::down, context).ns() == down);
    CHECK(parse_time(text, Rounding::up, context).ns() == up);
}

TEST_CASE("text that is no time is refused") {
    const char* text =
        GENERATE("", "ms", ".inf", ".nan", "1e30s", "9223372036.854775808s", "-1ms", "1,500us", "1.2.3ms", "1,ms", "10",
                 "10Hz", "10 m", "1 2ms", "0x10ms", "1ms 500us", "5 cycles", "1e999999999999s");
    CAPTURE(text);
    CHECK_THROWS_AS(parse_time(text, Rounding::up), BadValue);
}

TEST_CASE("rates, clocks and plain numbers") {
    CHECK(parse_rate("3Hz") == 333'333'333_ns);
    CHECK(parse_rate("1,5 kHz") == 666'666_ns);
    CHECK(parse_rate("100mHz") == 10_s);
    CHECK(parse_frequency("33.33 mhz") == 33'330'000);
    CHECK(rate_of(333'333'333_ns) == "3Hz");
    CHECK(rate_of(80_ms) == "12.5Hz");
    CHECK_FALSE(rate_of(33_ms));
    CHECK(parse_integer("010") == 10);
    CHECK(parse_integer("-3.0") == -3);
    CHECK(parse_integer("0x2F_F800") == 0x2FF800);
    CHECK(parse_number("12,5 %") == 0.125);
    CHECK_THROWS_AS(parse_rate("0Hz"), BadValue);
    CHECK_THROWS_AS(parse_rate("2GHz"), BadValue);
    CHECK_THROWS_AS(parse_integer("1.5"), BadValue);
    CHECK_THROWS_AS(parse_number("1e999"), BadValue);
}

} // namespace
} // namespace surely
