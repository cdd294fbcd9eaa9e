file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)

# What the core's own sources and its tests need, and its users do not.
add_library(unblink_internal INTERFACE)
target_include_directories(unblink_internal INTERFACE src)
target_link_libraries(unblink_internal INTERFACE Eigen3::Eigen Boost::headers)
if(MSVC)
  target_compile_options(unblink_internal INTERFACE /W3 /utf-8 /bigobj)
else()
  # Fused multiply-adds round differently, and a seed must give the same result on any processor.
  # Nothing reads errno or traps after arithmetic, and keeping them bars vector instructions.
  target_compile_options(unblink_internal INTERFACE -Wall -Wextra -Wshadow
    -Wno-missing-field-initializers -ffp-contract=off -fno-math-errno -fno-trapping-math)
endif()

add_library(unblink STATIC ${sources})
add_library(unblink::unblink ALIAS unblink)
target_compile_features(unblink PUBLIC cxx_std_20)
target_include_directories(unblink PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(unblink PRIVATE $<BUILD_INTERFACE:unblink_internal> Threads::Threads)
set_property(SOURCE src/base/version.cpp
  PROPERTY COMPILE_DEFINITIONS UNBLINK_VERSION="${PROJECT_VERSION}")
include(install.cmake)

if(UNBLINK_PYTHON)
  find_package(pybind11 CONFIG REQUIRED)
  file(GLOB binding_sources CONFIGURE_DEPENDS python/*.cpp)
  pybind11_add_module(_core NO_EXTRAS ${binding_sources})
  target_link_libraries(_core PRIVATE unblink)
  target_include_directories(_core PRIVATE src)
  install(TARGETS _core DESTINATION unblink)
endif()

if(UNBLINK_JNI)
  add_subdirectory(jni)
endif()
