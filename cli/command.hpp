#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace surely::cli {

enum class ExitStatus : std::uint8_t {
    ok = 0,       ///< every task got what it asked for
    not_met = 1,  ///< not so
    bad_input = 2 ///< bad input, bad usage or a failed tool
};

/// An argument of a command. The parser, the help, the manual page and the completions all come from this.
struct Option {
    enum class Kind : std::uint8_t { flag, value, values };

    std::string name{}; ///< "MODEL" for a positional argument, "--for" for an option
    std::string help{};
    Kind kind = Kind::value;
    std::string value_name{}; ///< "TIME", "FILE", "DIR"
    std::string short_name{}; ///< "-o"
    bool required = false;
    std::vector<std::string> choices{};
    std::string fallback{}; ///< the value when it is not given
};

/// The parsed command line, by Option::name.
class Arguments {
public:
    explicit Arguments(std::map<std::string, std::vector<std::string>> given) : given_(std::move(given)) {}

    [[nodiscard]] bool has(const std::string& name) const { return !all(name).empty(); }

    /// The value of an option that is required, has a fallback, or was checked with has().
    [[nodiscard]] const std::string& value(const std::string& name) const { return all(name).at(0); }

    [[nodiscard]] const std::vector<std::string>& all(const std::string& name) const { return given_.at(name); }

private:
    std::map<std::string, std::vector<std::string>> given_;
};

struct Command {
    std::string name{};
    std::string summary{};
    std::string example{}; ///< a whole command line
    std::vector<Option> options{};
    std::function<ExitStatus(const Arguments&)> run{}; ///< may throw Failure
};

/// One for each file cli/commands/NAME.cpp, which defines `Command NAME_command()`.
std::vector<Command> all_commands();

} // namespace surely::cli
