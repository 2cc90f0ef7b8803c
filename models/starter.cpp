#include "models/starter.hpp"

namespace surely {

std::string_view starter_model() {
    return R"(# A Surely model. Check it with `surely check FILE`, and run it on the emulator with `surely run FILE --for 1s`.
# `surely schema` describes every key, for completion in your editor.
version: 1
name: my-system

platform:
  cpu: c40          # or generic: any processor, with only the costs written here
  clock: 40MHz
  scheduler: sim    # enforces each wcet; co trusts them
  tick: 1ms
  overheads:        # time set aside above every task, such as interrupt handlers
    - {name: uart_irq, period: 1ms, wcet: 20us}

# sources: [bodies.s]   # your assembly, C or object files

tasks:
  # A task asks to be sure of its deadline, which is its period unless you give `deadline`.
  - name: control
    period: 10ms    # or `rate: 100Hz`
    wcet: 2ms       # worst-case execution time of one job
    uses: [{resource: state, hold: 100us}]   # a lock, and the longest time that it is held
    # entry: _control_step                   # your code; without it, a load that burns the wcet

  - name: telemetry
    period: 50ms
    period_range: [20ms, 200ms]              # what `surely tune` may choose from
    wcet: 5ms
    uses: [{resource: state, hold: 300us}]

  # A maybe task meets its deadline when all take their typical time, and never harms a sure one.
  - name: display
    rate: 25Hz
    wcet: 16ms
    typical: 10ms
    guarantee: maybe

  # A task without a period shares what is left.
  - {name: shell, guarantee: best-effort}
)";
}

} // namespace surely
