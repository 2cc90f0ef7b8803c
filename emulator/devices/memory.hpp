#pragma once

#include "emulator/machine.hpp"

#include <array>

namespace surely::c40 {

struct Step;

inline constexpr Region on_chip_ram{0x2FF800, 0x800, 0};
inline constexpr Address on_chip_block_size = 0x400;

enum class Bus : std::uint8_t { local, global, on_chip, peripheral, none };

/// A word of the address space, with all that an access needs to know of it.
struct Cell {
    Word word = 0;
    std::uint16_t wait_states = 0;
    Bus bus = Bus::none;
    bool written : 1 = false;
    bool watched : 1 = false;   ///< has a write hook
    const Step* step = nullptr; ///< the word, ready to execute; null until then, and wherever a hook must run first

    void set(Word value) {
        word = value;
        written = true;
        step = nullptr;
    }
};

/// The address space. A page comes to be when it is first touched, so a large region costs nothing.
class Memory {
public:
    Memory(std::vector<Region> external, Word fill);

    /// Where there is nothing, a cell with Bus::none, which must be left as it is. The cell after any other
    /// in host memory is that of the next address, or one that never has a step.
    Cell& at(Address address) {
        if (const auto& table = tables_[address / (page_size * table_size)]) {
            if (const auto& page = (*table)[address / page_size % table_size]) {
                return (*page)[address % page_size];
            }
        }
        return first_touch(address);
    }

    /// Throws ImageError if a section lies outside memory.
    void load(const Image& image);

private:
    static constexpr Address page_size = 1024;
    static constexpr Address table_size = 1024;
    using Page = std::array<Cell, page_size + 1>;
    using Table = std::array<std::unique_ptr<Page>, table_size>;

    [[nodiscard]] const Region* region_at(std::uint64_t address) const;
    [[nodiscard]] Cell fresh_cell(Address address) const;
    void require_memory(const Section& section, Address origin) const;
    [[gnu::cold]] Cell& first_touch(Address address);

    std::vector<Region> regions_; ///< the on-chip RAM first
    Word fill_;
    Cell nowhere_{};
    std::array<std::unique_ptr<Table>, 4096> tables_{};
};

} // namespace surely::c40
