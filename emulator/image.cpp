#include "emulator/image.hpp"

#include <algorithm>
#include <tuple>

namespace surely::c40 {

std::optional<Address> find_symbol(const Image& image, std::string_view name) {
    std::optional<Address> found;
    for (const Symbol& symbol : image.symbols) {
        if (symbol.name == name && (symbol.global || !found)) {
            found = symbol.address;
        }
    }
    return found;
}

std::string symbol_near(const Image& image, Address address) {
    const auto section = std::ranges::find_if(
        image.sections, [&](const Section& candidate) { return address - candidate.address < candidate.size; });
    if (section == image.sections.end()) {
        return {};
    }
    // Of several names for one place, a C name says most: the others are often marks left by a compiler or linker.
    const auto merit = [](const Symbol& symbol) {
        const bool from_c = symbol.name.starts_with('_') && !symbol.name.starts_with("__");
        return std::tuple(symbol.address, from_c, symbol.global);
    };
    const Symbol* best = nullptr;
    for (const Symbol& symbol : image.symbols) {
        const bool before = !symbol.absolute && symbol.address >= section->address && symbol.address <= address;
        if (before && (best == nullptr || merit(symbol) > merit(*best))) {
            best = &symbol;
        }
    }
    const std::string& name = best != nullptr ? best->name : section->name;
    const Address offset = address - (best != nullptr ? best->address : section->address);
    return offset == 0 ? name : name + "+" + std::to_string(offset);
}

} // namespace surely::c40
