surely_add_library(emulator)
target_link_libraries(surely_emulator PRIVATE fmt::fmt)
