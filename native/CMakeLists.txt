file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)

# What the core's own sources and its tests need, and its users do not.
add_library(unblink_internal INTERFACE)
target_include_directories(unblink_internal INTERFACE src)
target_link_libraries(unblink_internal INTERFACE Eigen3::Eigen Boost::headers)
target_compile_definitions(unblink_internal INTERFACE
  EIGEN_MPL2_ONLY  # NOTICES.md promises that none of Eigen's LGPL code is used.
  # A long double differs between systems, and on Linux arm64 it is slowly emulated.
  BOOST_MATH_PROMOTE_DOUBLE_POLICY=false)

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
if(CMAKE_CXX_COMPILER_ID MATCHES "Clang" AND NOT MSVC AND NOT UNBLINK_SANITIZE)
  # These call WithWideVectors. Clang flattens only one level, so the rest must be inlined anyway.
  set_property(SOURCE src/linking/candidates.cpp src/kinetics/close_pairs.cpp
    src/linking/local_density.cpp src/summary/translation_sums.cpp src/sites/pair_histogram.cpp
    src/fitting/centre_sampler.cpp
    PROPERTY COMPILE_OPTIONS -mllvm -inline-threshold=5000)
endif()
compile_by_folder(unblink)
# The models all give the parts of their records the same private names.
file(GLOB model_kinds src/models/kinds/*.cpp)
set_property(SOURCE ${model_kinds} PROPERTY SKIP_UNITY_BUILD_INCLUSION ON)
include(install.cmake)

file(GLOB binding_sources CONFIGURE_DEPENDS python/*.cpp)
if(UNBLINK_PYTHON)
  find_package(pybind11 CONFIG REQUIRED)
  pybind11_add_module(_core NO_EXTRAS ${binding_sources})
  compile_by_folder(_core)
  target_link_libraries(_core PRIVATE unblink)
  target_include_directories(_core PRIVATE src)
  install(TARGETS _core DESTINATION unblink)
endif()
if(UNBLINK_WHEEL_PYTHONS)
  include(${PROJECT_SOURCE_DIR}/scripts/release/wheels.cmake)
endif()

if(UNBLINK_JNI)
  add_subdirectory(jni)
endif()
