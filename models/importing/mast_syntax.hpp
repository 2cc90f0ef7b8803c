#pragma once

#include "models/model.hpp"

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace surely::importing {

/// A part of a MAST file: `Label (parts)`, `Label => (parts)`, `Label => word`, or either without the label.
/// MAST ignores letter case.
struct Term {
    std::string label{}; ///< in lower case
    std::string word{};  ///< as written
    std::vector<Term> parts{};
    Location location{};

    [[nodiscard]] const Term* find(std::string_view attribute) const;

    /// Throws TextError if it is missing.
    [[nodiscard]] const Term& at(std::string_view attribute) const;

    /// An attribute's word in lower case; empty if it is missing.
    [[nodiscard]] std::string key(std::string_view attribute) const;

    /// The entries of an attribute that is a list; none if it is missing.
    [[nodiscard]] std::span<const Term> list(std::string_view attribute) const;
};

/// The file's declarations. Throws TextError.
std::vector<Term> parse_mast(std::string_view text);

} // namespace surely::importing
