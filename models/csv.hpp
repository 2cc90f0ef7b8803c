#pragma once

#include "models/model.hpp"

#include <string>
#include <string_view>
#include <vector>

namespace surely {

struct CsvCell {
    std::string text{}; ///< unquoted and trimmed
    Location location{};
};

using CsvRow = std::vector<CsvCell>;

struct CsvTable {
    std::vector<CsvRow> rows{}; ///< without empty rows and `#` comments
    char separator = ',';
    char decimal_mark = 0; ///< '.' or ',' where the numbers settle it
};

/// Splits decoded text at the separator that it uses: comma, semicolon, tab, bar or spaces. Throws TextError.
CsvTable parse_csv(std::string_view text);

/// A cell's number with the table's decimal mark applied, for the parsers of quantity.hpp.
/// Throws TextError where it could be read in two ways.
std::string number_text(const CsvTable& table, const CsvCell& cell);

} // namespace surely
