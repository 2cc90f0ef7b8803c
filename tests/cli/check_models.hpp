#pragma once

#include <array>
#include <string>

namespace surely::test {

/// Five tasks that between them meet every step of admission. docs/analysis.md works it through.
inline const std::string admission_model = R"(name: conference
unit: ms
platform:
  overheads: [{name: irq, period: 1, wcet: 50us}]
tasks:
  - {name: audio, period: 10, wcet: 2}
  - {name: pointer, period: 20, wcet: 8, typical: 1, guarantee: maybe}
  - {name: video, period: 40, wcet: 16, typical: 10}
  - {name: preview, period: 50, wcet: 20, typical: 6}
  - {name: archive, period: 100, wcet: 45, guarantee: maybe}
)";

/// `fast` responds in 2 ms, and `slow` in its wcet and 2 ms for each 10 ms begun.
inline std::string two_task_model(const std::string& slow_wcet) {
    return "name: pair\nunit: ms\ntasks:\n"
           "  - {name: fast, period: 10, wcet: 2}\n"
           "  - {name: slow, period: 20, wcet: " +
           slow_wcet + "}\n";
}

inline const std::string two_mode_model = R"(name: player
unit: ms
tasks:
  - {name: audio, period: 10, wcet: 2}
  - {name: video, period: 40, wcet: 16}
modes:
  - {name: full}
  - {name: quiet, tasks: {video: {enabled: false}}}
)";

inline const std::array<std::string, 5> awkward_names{"a\"b</script>", "=1+1", "x|y", "$(shell id)", "two\nlines"};

/// Has those names, in that order, on lines 5 to 9. The last task does not fit.
inline const std::string awkward_model = R"yaml(name: "<b>bold</b>"
unit: ms
platform: {scheduler: co}
tasks:
  - {name: 'a"b</script>', period: 10, wcet: 1, uses: [{resource: "<i>", hold: 0.5}]}
  - {name: "=1+1", period: 20, wcet: 1}
  - {name: "x|y", period: 30, wcet: 1, uses: [{resource: "<i>", hold: 0.5}]}
  - {name: "$(shell id)", period: 40, wcet: 1}
  - {name: "two\nlines", period: 50, wcet: 49}
)yaml";

} // namespace surely::test
