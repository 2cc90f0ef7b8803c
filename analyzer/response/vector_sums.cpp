#include "analyzer/response/vector_sums.hpp"

#include <cfloat>
#include <cstring>
#include <vector>

#if defined(__FAST_MATH__) || FLT_EVAL_METHOD != 0
#error "Exact release counts need IEEE 754 double arithmetic"
#endif

namespace surely::rta {
namespace {

/// Adding this and taking it away rounds to the nearest whole number.
constexpr double rounder = 0x1.8p52;

using Lanes2 = double __attribute__((vector_size(16)));

template <typename Lanes>
[[gnu::always_inline]] inline double sum_work(const DemandBlock* blocks, std::size_t count, double window) {
    constexpr std::size_t width = sizeof(Lanes) / sizeof(double);
    Lanes sum{};
    const std::size_t whole = count / DemandBlock::size;
    for (const DemandBlock& block : std::span(blocks, whole)) {
        for (std::size_t lane = 0; lane < DemandBlock::size; lane += width) {
            Lanes offset;
            Lanes rate;
            Lanes cost;
            std::memcpy(&offset, &block.offset[lane], sizeof(Lanes));
            std::memcpy(&rate, &block.rate[lane], sizeof(Lanes));
            std::memcpy(&cost, &block.cost[lane], sizeof(Lanes));
            sum += ((offset + window) * rate + rounder - rounder) * cost;
        }
    }
    double total = 0;
    for (std::size_t lane = 0; lane < count % DemandBlock::size; ++lane) {
        const DemandBlock& block = blocks[whole];
        total += ((block.offset[lane] + window) * block.rate[lane] + rounder - rounder) * block.cost[lane];
    }
    for (std::size_t lane = 0; lane < width; ++lane) {
        total += sum[lane];
    }
    return total;
}

double portable_work(const DemandBlock* blocks, std::size_t count, double window) {
    return sum_work<Lanes2>(blocks, count, window);
}

#if defined(__x86_64__)
using Lanes4 = double __attribute__((vector_size(32)));
using Lanes8 = double __attribute__((vector_size(64)));

[[gnu::target("avx2,fma")]] double avx2_work(const DemandBlock* blocks, std::size_t count, double window) {
    return sum_work<Lanes4>(blocks, count, window);
}

[[gnu::target("avx512f")]] double avx512_work(const DemandBlock* blocks, std::size_t count, double window) {
    return sum_work<Lanes8>(blocks, count, window);
}
#endif

std::vector<VectorSums> detect_vector_sums() {
    std::vector<VectorSums> sums;
#if defined(__x86_64__)
    __builtin_cpu_init();
    if (__builtin_cpu_supports("avx512f")) {
        sums.push_back({"AVX-512", avx512_work});
    }
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
        sums.push_back({"AVX2", avx2_work});
    }
#endif
    sums.push_back({"portable", portable_work});
    return sums;
}

} // namespace

std::span<const VectorSums> available_vector_sums() {
    static const std::vector<VectorSums> sums = detect_vector_sums();
    return sums;
}

} // namespace surely::rta
