surely_add_library(emulator)
target_link_libraries(surely_emulator PRIVATE fmt::fmt)

# The instruction loop is short runs of scalar code between branches. It loses speed when its counters are packed into
# vector registers, and on many Intel processors when a branch crosses a 32-byte boundary.
include(CheckCXXCompilerFlag)
set(aligned_branches -Wa,-mbranches-within-32B-boundaries)
check_cxx_compiler_flag(${aligned_branches} SURELY_CAN_ALIGN_BRANCHES)
target_compile_options(surely_emulator PRIVATE -fno-tree-vectorize
  $<$<BOOL:${SURELY_CAN_ALIGN_BRANCHES}>:${aligned_branches}>)
# Unoptimised, the sanitized kernel tests would take minutes longer.
target_compile_options(surely_emulator PRIVATE $<$<CONFIG:Sanitize>:-O1>)
