# Cross-compiles with Zig, which brings Clang, the C++ runtime and each system's headers.
# Set ZIG to the program, ZIG_TARGET to a triple, and CMAKE_SYSTEM_NAME and _PROCESSOR to match.
list(APPEND CMAKE_TRY_COMPILE_PLATFORM_VARIABLES ZIG ZIG_TARGET)

foreach(language C CXX)
  set(CMAKE_${language}_COMPILER_TARGET ${ZIG_TARGET})
  # Zig writes debugging information unless it is told not to.
  set(CMAKE_${language}_FLAGS_INIT -g0)
endforeach()
set(CMAKE_C_COMPILER "${ZIG}" cc)
set(CMAKE_CXX_COMPILER "${ZIG}" c++)
set(CMAKE_CXX_COMPILER_LAUNCHER "")  # ccache does not know Zig, which has a cache of its own.
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
# Or pybind11 would have the runtime built twice more, only to try it.
set(CMAKE_INTERPROCEDURAL_OPTIMIZATION OFF)
set(CMAKE_LINK_DEPENDS_USE_LINKER OFF)
foreach(kind EXE MODULE SHARED)
  set(CMAKE_${kind}_LINKER_FLAGS_INIT -s)
endforeach()

# CMake insists on these tools, and the build never runs them.
set(CMAKE_RC_COMPILER "${ZIG}")
set(CMAKE_INSTALL_NAME_TOOL "${ZIG}")

# The platform's files overwrite the rules for archives, so these are set after project().
set(CMAKE_PROJECT_INCLUDE "${CMAKE_CURRENT_LIST_DIR}/zig_archives.cmake")
