#include "models/version.hpp"

namespace surely {

std::string_view version() {
    return SURELY_VERSION;
}

} // namespace surely
