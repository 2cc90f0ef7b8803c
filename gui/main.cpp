#include "gui/window/application.hpp"

int main(int argc, char** argv) {
    return surely::gui::run_application(argc, argv);
}
