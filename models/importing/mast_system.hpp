#pragma once

#include "models/importing/draft.hpp"
#include "models/importing/mast_syntax.hpp"

#include <map>

namespace surely::importing {

/// The declarations of a MAST file, by kind and name, and the one processor that is imported.
class MastSystem {
public:
    /// Throws TextError, as do all members.
    MastSystem(std::string_view text, Draft& target);

    Draft& draft;

    [[nodiscard]] const std::vector<Term>& declarations() const { return declarations_; }
    [[nodiscard]] const Term& processor() const { return *processor_; }

    /// The declaration of this kind that `reference` names.
    [[nodiscard]] const Term& named(std::string_view kind, const Term& reference) const;

    /// The processor or network of a scheduling server, in either generation of the syntax.
    const Term& host_of(const Term& server);

    /// The time of an attribute; zero if it is missing.
    [[nodiscard]] Duration time(const Term& owner, std::string_view attribute, Rounding rounding) const;

    /// An execution time or an overhead, which MAST gives for a processor of speed 1.
    [[nodiscard]] Duration work(const Term& owner, std::string_view attribute) const;

    /// Counts a step of following references, which can multiply without end.
    void count_step(const Term& at);

private:
    std::vector<Term> declarations_;
    std::map<std::pair<std::string, std::string>, const Term*> by_name_;
    const Term* processor_ = nullptr;
    std::size_t steps_ = 0;
};

/// What one job does.
struct Workings {
    Duration wcet{};
    std::vector<ResourceUse> uses{};
};

/// Of operations that run one after the other.
Workings workings_of(MastSystem& system, const std::vector<const Term*>& operations);

} // namespace surely::importing
