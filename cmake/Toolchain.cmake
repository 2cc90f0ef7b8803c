# The folder that holds bin/tic4x-coff-as. scripts/build-toolchain fills the default one.
if(NOT "$ENV{SURELY_TOOLCHAIN}" STREQUAL "")
  set(default_toolchain $ENV{SURELY_TOOLCHAIN})
elseif(NOT "$ENV{XDG_CACHE_HOME}" STREQUAL "")
  set(default_toolchain $ENV{XDG_CACHE_HOME}/surely/toolchain)
else()
  set(default_toolchain $ENV{HOME}/.cache/surely/toolchain)
endif()
set(SURELY_TOOLCHAIN ${default_toolchain} CACHE PATH "Prefix of the GNU binutils for the C40")
