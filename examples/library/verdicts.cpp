// Prints what each task of a model is granted.
#include "analyzer/analysis.hpp"
#include "models/reader.hpp"

#include <iostream>

int main(int argc, char** argv) {
    const surely::ReadResult read = surely::read_model_file(argc > 1 ? argv[1] : "-");
    std::cerr << surely::render_diagnostics(read);
    if (!read.model) {
        return 2;
    }
    const surely::Analysis analysis = surely::analyze(*read.model);
    for (const surely::Diagnostic& warning : analysis.warnings) {
        std::cerr << "warning: " << warning.message << '\n';
    }
    for (std::size_t task = 0; task < analysis.tasks.size(); ++task) {
        std::cout << read.model->tasks[task].name << ": " << to_string(analysis.tasks[task].granted) << '\n';
    }
    return analysis.ok ? 0 : 1;
}
