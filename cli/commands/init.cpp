#include "cli/command.hpp"
#include "cli/terminal.hpp"
#include "models/file_io.hpp"
#include "models/starter.hpp"

namespace surely::cli {
namespace {

ExitStatus run_init(const Arguments& arguments) {
    const std::string& file = arguments.value("FILE");
    if (file == "-") {
        print_result(starter_model());
    } else {
        write_new_file(file, starter_model());
        print_message("Wrote " + file + ". Edit it, then run: surely check " + file + "\n");
    }
    return ExitStatus::ok;
}

} // namespace

Command init_command() {
    return {.name = "init",
            .summary = "Write a commented model to start from",
            .example = "surely init model.yaml",
            .options = {{.name = "FILE",
                         .help = "The new file, which must not exist; - is standard output",
                         .value_name = "FILE",
                         .fallback = "model.yaml"}},
            .run = run_init};
}

} // namespace surely::cli
