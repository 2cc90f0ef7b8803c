// The only file that sees CLI11, which takes longer to compile than all commands together.
#include "cli/command.hpp"
#include "cli/manual.hpp"
#include "cli/terminal.hpp"
#include "models/version.hpp"

#include <CLI/CLI.hpp>

#include <algorithm>
#include <csignal>
#include <cstdio>

namespace surely::cli {
namespace {

void add_option(CLI::App& parser, const Option& option) {
    const std::string names = option.short_name.empty() ? option.name : option.short_name + "," + option.name;
    if (option.kind == Option::Kind::flag) {
        parser.add_flag(names, option.help)->disable_flag_override();
        return;
    }
    CLI::Option* added = parser.add_option(names, CLI::callback_t{}, option.help);
    added->required(option.required)->type_name(option.value_name)->default_str(option.fallback);
    if (!option.choices.empty()) {
        added->check(CLI::IsMember(option.choices));
    }
    if (option.kind == Option::Kind::values) {
        added->take_all();
        if (added->get_positional()) {
            added->expected(1, -1)->allow_extra_args();
        }
    }
}

Arguments parsed_arguments(const CLI::App& parser, const Command& command) {
    std::map<std::string, std::vector<std::string>> given;
    for (const Option& option : command.options) {
        std::vector<std::string>& values = given[option.name] = parser.get_option(option.name)->results();
        if (values.empty() && !option.fallback.empty()) {
            values.push_back(option.fallback);
        }
    }
    return Arguments(std::move(given));
}

ExitStatus dispatch(int argc, char** argv) {
    CLI::App app(program_summary, "surely");
    app.set_version_flag("--version", "surely " + std::string(version()));
    app.require_subcommand(0, 1);
    const CLI::Option* man_page = app.add_flag("--man-page")->description("Print the manual page");
    const CLI::Option* completion = app.add_flag("--bash-completion")->description("Print the completions for bash");
    app.footer(std::string(exit_status_summary) + "\nStart with: surely init model.yaml && surely check model.yaml");
    std::vector<Command> commands = all_commands();
    // Building every command's parser would take as long as checking a small model.
    if (const auto named = std::ranges::find(commands, argc > 1 ? argv[1] : "", &Command::name);
        named != commands.end()) {
        commands = {*named};
    }
    for (const Command& command : commands) {
        CLI::App* parser = app.add_subcommand(command.name, command.summary);
        parser->footer("Example:\n  " + command.example);
        for (const Option& option : command.options) {
            add_option(*parser, option);
        }
    }
    try {
        app.parse(argc, argv);
    } catch (const CLI::Success& request) {
        app.exit(request);
        return ExitStatus::ok;
    } catch (const CLI::ParseError& error) {
        const std::string chosen = app.get_subcommands().empty() ? "" : app.get_subcommands()[0]->get_name() + " ";
        print_error(std::string(error.what()) + "\nRun `surely " + chosen + "--help` for the usage.");
        return ExitStatus::bad_input;
    }
    for (const Command& command : commands) {
        if (app.got_subcommand(command.name)) {
            return command.run(parsed_arguments(*app.get_subcommand(command.name), command));
        }
    }
    if (!man_page->empty() || !completion->empty()) {
        print_result(man_page->empty() ? bash_completion(commands) : manual_page(commands));
        return ExitStatus::ok;
    }
    print_message(app.help());
    return ExitStatus::bad_input;
}

} // namespace
} // namespace surely::cli

int main(int argc, char** argv) {
    using surely::cli::ExitStatus;
    // A file-size limit then fails the write, which is reported, instead of killing the process.
    static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));
    ExitStatus status = ExitStatus::bad_input;
    try {
        status = surely::cli::dispatch(argc, argv);
    } catch (const surely::cli::AlreadyReported&) {
        status = ExitStatus::bad_input;
    } catch (const std::exception& error) {
        surely::cli::print_error(error.what());
    }
    if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) {
        surely::cli::print_error("cannot write to standard output");
        status = ExitStatus::bad_input;
    }
    return static_cast<int>(status);
}
