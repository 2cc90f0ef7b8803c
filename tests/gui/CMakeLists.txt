find_package(Qt6 REQUIRED COMPONENTS Test)

surely_add_tests(gui surely_gui Qt6::Test Qt6::Svg)
add_dependencies(gui_tests surely surely-gui)
