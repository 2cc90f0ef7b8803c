#pragma once

#include "models/model.hpp"

#include <cstdint>
#include <string_view>
#include <vector>

namespace surely {

struct CostRow {
    std::string_view name{}; ///< its key in `platform.costs`
    std::string_view meaning{};
    std::int64_t cycles = 0;
    Duration time{};
    bool overridden = false;
};

/// The kernel's paths at the cost that this C40 model is charged, in its memory and at its clock. Needs no toolchain.
std::vector<CostRow> charged_costs(const Model& model);

} // namespace surely
