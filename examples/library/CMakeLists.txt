cmake_minimum_required(VERSION 3.25)
project(verdicts CXX)

# Either way gives surely::models and surely::analyzer.
if(SURELY_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(surely GIT_REPOSITORY ${SURELY_GIT_URL} GIT_TAG main)
  FetchContent_MakeAvailable(surely)
else()
  find_package(surely REQUIRED)
endif()

add_executable(verdicts verdicts.cpp)
target_link_libraries(verdicts PRIVATE surely::models surely::analyzer)
