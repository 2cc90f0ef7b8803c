#include "models/schema.hpp"
#include "cli/command.hpp"
#include "cli/terminal.hpp"

namespace surely::cli {

Command schema_command() {
    return {.name = "schema",
            .summary = "Print the model's JSON Schema, for completion in an editor",
            .example = "surely schema > surely.schema.json",
            .run = [](const Arguments& /*arguments*/) {
                print_result(model_schema());
                return ExitStatus::ok;
            }};
}

} // namespace surely::cli
