#include "generator/run/stimulus.hpp"

#include "emulator/machine.hpp"
#include "models/file_io.hpp"
#include "models/spelling.hpp"
#include "models/words.hpp"

#include <fmt/core.h>

#include <sstream>

namespace surely {
namespace {

std::optional<InterruptSource> source_named(std::string_view name) {
    for (int number = 0; number < c40::port_count; ++number) {
        const InterruptSource pin{InterruptSource::Kind::pin, number};
        const InterruptSource port{InterruptSource::Kind::port, number};
        if (name == to_string(port) || (name == to_string(pin) && number < c40::pin_count)) {
            return name == to_string(port) ? port : pin;
        }
    }
    return std::nullopt;
}

std::vector<std::uint32_t> read_words(const std::string& path) {
    std::istringstream lines(read_input(path));
    std::vector<std::uint32_t> words;
    int number = 0;
    for (std::string line; std::getline(lines, line);) {
        ++number;
        std::istringstream tokens(line.substr(0, line.find('#')));
        try {
            for (std::string token; tokens >> token;) {
                const std::int64_t word = parse_integer(token);
                if (word < INT32_MIN || word > UINT32_MAX) {
                    throw BadValue(in_quotes(token) + " does not fit in 32 bits");
                }
                words.push_back(static_cast<std::uint32_t>(word));
            }
        } catch (const BadValue& bad) {
            throw Failure(fmt::format("{}:{}: {}", path, number, bad.what()));
        }
    }
    if (words.empty()) {
        throw Failure(path + " holds no numbers");
    }
    return words;
}

} // namespace

Stimulus read_stimulus(const std::string& text, const TimeContext& times) {
    const std::size_t equals = text.find('=');
    const std::optional<InterruptSource> source = source_named(text.substr(0, equals));
    if (equals == std::string::npos || !source) {
        throw Failure(in_quotes(text) +
                      " is not SOURCE=TIME; write one of pin0 to pin3 or port0 to port5, as in pin0=10us");
    }
    const std::size_t colon = text.find(':', equals);
    Stimulus stimulus{*source, parse_time(text.substr(equals + 1, colon - equals - 1), Rounding::up, times)};
    if (colon != std::string::npos) {
        if (source->kind != InterruptSource::Kind::port) {
            throw Failure("only a port can be sent words; leave out the file after " + to_string(*source));
        }
        stimulus.words = read_words(text.substr(colon + 1));
    }
    return stimulus;
}

} // namespace surely
