#pragma once

#include "analyzer/adaptation/change_log.hpp"
#include "analyzer/revision/measurement.hpp"
#include "analyzer/simulation/events.hpp"
#include "generator/kernel/kernel.hpp"

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <stop_token>
#include <string>
#include <string_view>
#include <vector>

namespace surely {

namespace c40 {
class Machine;
}

/// Replaces the regular stimulus of one interrupt line, which comes once a period.
struct Stimulus {
    InterruptSource source{};
    Duration interval{};                ///< zero: the line stays silent
    std::vector<std::uint32_t> words{}; ///< what a port is sent, one each time and round again; empty: 1, 2, 3, ...
};

struct RunOptions {
    Duration duration = 1_s;
    std::vector<std::string> peeks{}; ///< symbols whose words are read at the end
    std::vector<Stimulus> stimuli{};
    KernelOptions kernel{};
    EventSink sink{};
    std::function<void(double)> progress{}; ///< told the part that is done, from 0 to 1
    std::stop_token stop{};
    /// Called at the kernel's time zero and at the end, to add hooks and to read memory.
    std::function<void(c40::Machine&)> at_start{};
    std::function<void(c40::Machine&)> at_end{};
};

struct ObservedTask {
    Guarantee granted = Guarantee::best_effort; ///< the least over the configurations in which it ran
    std::int64_t jobs = 0;                      ///< completed
    std::int64_t misses = 0;                    ///< jobs that were not complete at their deadline, dropped ones too
    std::int64_t overruns = 0;                  ///< times that the kernel found a budget or a hold exceeded
    std::int64_t dropped = 0;                   ///< jobs that were aborted or left out
    std::optional<Duration> max_response{};     ///< from nominal arrival to the return from the entry
    std::optional<Duration> bound{};            ///< the largest over those configurations; empty: unbounded
    Duration cpu{};                             ///< in its own code and its kernel calls
    bool broken = false;                        ///< while it was sure, a job missed its deadline or exceeded its bound
};

struct ObservedReservation {
    std::int64_t interrupts = 0; ///< handled
    Duration cpu{};
};

struct PeekedWord {
    std::string symbol{};
    std::int32_t value = 0;
};

/// What was seen from outside the kernel, through the emulator.
struct Run {
    bool ok = false;     ///< no task is `broken`, and there is no `fault`
    Duration duration{}; ///< how far it went
    bool stopped = false;
    std::string fault{};               ///< why the processor halted, as a sentence that names the task; or empty
    std::vector<ObservedTask> tasks{}; ///< in file order
    std::vector<ObservedReservation> reservations{};
    std::vector<PeekedWord> peeks{};
    Duration kernel{}; ///< spent scheduling, and in emergency handlers
    Duration idle{};
    std::vector<std::string> warnings{}; ///< assumptions of the analysis that the run saw broken
    ChangeLog changes{};
    std::optional<Measurements> measurements{}; ///< if the kernel keeps statistics, and there is no fault
};

/// Runs the bytes of a firmware.out that was generated from `model` and `system` with `options.kernel`.
/// Throws Failure for a peek at a symbol that it lacks.
Run run_image(const Model& model, const SystemAnalysis& system, std::string_view image, const RunOptions& options = {});

/// Generates the firmware, links it in a temporary folder and runs it. `model_folder` is where the paths of the
/// model's sources start. Throws Failure.
Run run_model(const Model& model, const SystemAnalysis& system, const std::filesystem::path& model_folder,
              const RunOptions& options = {});

} // namespace surely
