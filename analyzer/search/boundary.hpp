#pragma once

#include <cstdint>
#include <functional>

namespace surely {

using Verdict = std::function<bool(std::int64_t)>;

/// A value that passes while its neighbour towards `bad` does not, found by halving. `good` is taken to pass and
/// `bad` to fail; neither is tried, and either may be the larger. This holds even where verdicts change many times.
std::int64_t boundary(std::int64_t good, std::int64_t bad, const Verdict& passes);

/// The same, in few trials if the boundary is near `guess`.
std::int64_t boundary_near(std::int64_t good, std::int64_t bad, std::int64_t guess, const Verdict& passes);

} // namespace surely
