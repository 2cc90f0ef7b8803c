#include "emulator/devices/memory.hpp"

#include "emulator/devices/peripherals.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace surely::c40 {
namespace {

constexpr Address global_bus_origin = 0x80000000;
constexpr Address peripherals_length = 0x100;

bool among_peripherals(std::uint64_t address) {
    return address - peripherals_origin < peripherals_length;
}

} // namespace

Memory::Memory(std::vector<Region> external, Word fill) : regions_(std::move(external)), fill_(fill) {
    regions_.insert(regions_.begin(), on_chip_ram);
}

const Region* Memory::region_at(std::uint64_t address) const {
    const auto region = std::ranges::find_if(
        regions_, [&](const Region& candidate) { return address - candidate.origin < candidate.length; });
    return region == regions_.end() || address >> 32 != 0 || among_peripherals(address) ? nullptr : &*region;
}

Cell Memory::fresh_cell(Address address) const {
    const Region* region = region_at(address);
    if (region == nullptr) {
        return {.bus = device_at(address) == Device::none ? Bus::none : Bus::peripheral};
    }
    const Bus external = address < global_bus_origin ? Bus::local : Bus::global;
    return {.word = fill_,
            .wait_states = static_cast<std::uint16_t>(std::clamp(region->wait_states, 0, 0xFFFF)),
            .bus = region == regions_.data() ? Bus::on_chip : external};
}

Cell& Memory::first_touch(Address address) {
    if (fresh_cell(address).bus == Bus::none) {
        return nowhere_;
    }
    auto& table = tables_.at(address / (page_size * table_size));
    if (!table) {
        table = std::make_unique<Table>();
    }
    auto& page = table->at(address / page_size % table_size);
    page = std::make_unique<Page>();
    for (Address offset = 0; offset < page_size; ++offset) {
        (*page)[offset] = fresh_cell(address - address % page_size + offset);
    }
    return (*page)[address % page_size];
}

void Memory::require_memory(const Section& section, Address origin) const {
    const std::uint64_t end = std::uint64_t{origin} + section.size;
    for (std::uint64_t address = origin; address < end;) {
        const Region* region = region_at(address);
        if (region == nullptr) {
            throw ImageError(
                fmt::format("section {} ({} words at {:#010x}) does not fit: there is no memory at {:#010x}",
                            section.name, section.size, origin, address));
        }
        const std::uint64_t next = address < peripherals_origin ? peripherals_origin : std::uint64_t{1} << 32;
        address = std::min(next, std::uint64_t{region->origin} + region->length);
    }
}

void Memory::load(const Image& image) {
    for (const Section& section : image.sections) {
        require_memory(section, section.address);
        if (!section.words.empty()) {
            require_memory(section, section.load_address);
        }
        for (Address offset = 0; offset < std::min<std::size_t>(section.size, section.words.size()); ++offset) {
            at(section.load_address + offset).set(section.words[offset]);
        }
    }
}

} // namespace surely::c40
