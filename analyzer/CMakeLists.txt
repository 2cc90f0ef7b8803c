find_package(Eigen3 REQUIRED NO_MODULE)

surely_add_library(analyzer)
target_link_libraries(surely_analyzer PUBLIC surely::models PRIVATE fmt::fmt $<BUILD_INTERFACE:Eigen3::Eigen>)
