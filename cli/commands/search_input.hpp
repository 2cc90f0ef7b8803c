#pragma once

// What explain, margins and tune have in common.
#include "analyzer/search/search.hpp"
#include "cli/commands/model_input.hpp"

namespace surely::cli {

/// MODEL, then `options`, then those of every search.
inline std::vector<Option> with_search_options(std::vector<Option> options) {
    options.insert(options.begin(),
                   {.name = "MODEL", .help = "The model; - is standard input", .value_name = "FILE", .required = true});
    options.push_back(format_option());
    options.push_back(
        {.name = "--effort", .help = "Allow this many times the usual work", .value_name = "NUMBER", .fallback = "1"});
    return with_model_options(std::move(options));
}

inline Search search_for(const Model& model, const Arguments& arguments) {
    const std::string& effort = arguments.value("--effort");
    Search search{.costs = target_costs, .check = check_target, .mode = chosen_mode(model, arguments)};
    try {
        search.effort = parse_number(effort);
    } catch (const BadValue& bad) {
        throw Failure(std::string("--effort: ") + bad.what());
    }
    if (search.effort <= 0) {
        throw Failure("--effort must be above 0, not " + in_quotes(effort));
    }
    return search;
}

} // namespace surely::cli
