find_package(yaml-cpp REQUIRED)
find_package(pugixml REQUIRED)

surely_add_library(models)
target_link_libraries(surely_models PRIVATE yaml-cpp pugixml::pugixml fmt::fmt)
target_compile_definitions(surely_models PRIVATE SURELY_VERSION="${PROJECT_VERSION}")
