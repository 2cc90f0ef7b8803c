#include "cli/commands/model_input.hpp"
#include "generator/views/costs_view.hpp"

namespace surely::cli {
namespace {

ExitStatus measure_kernel(const Arguments& arguments) {
    Model model{.platform = {.cpu = Cpu::c40, .clock_hz = 40'000'000}};
    if (arguments.has("MODEL")) {
        model = *require_model(arguments.value("MODEL"), arguments).model;
        require_c40(model);
    }
    const MeasuredCosts costs = measure_costs(model.platform);
    print_result(arguments.value("--format") == "json" ? costs_json(model, costs)
                                                       : costs_text(model, costs, wants_color(stdout)));
    return ExitStatus::ok;
}

} // namespace

Command costs_command() {
    return {.name = "costs",
            .summary = "Measure the kernel's calls and scheduling paths on the emulator",
            .example = "surely costs",
            .options = with_model_options(
                {{.name = "MODEL", .help = "Measure in this model's memory map, at its clock"}, format_option()}),
            .run = measure_kernel};
}

} // namespace surely::cli
