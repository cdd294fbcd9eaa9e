file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
file(GLOB_RECURSE presenting_sources src/analysis/*.cpp src/batch/*.cpp)
list(REMOVE_ITEM sources ${presenting_sources})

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

# For code that takes next to none of a run's time. It compiles in about 60% of the time.
add_library(unblink_lightly_optimized INTERFACE)
if(NOT MSVC)
  target_compile_options(unblink_lightly_optimized INTERFACE $<$<CONFIG:Release>:-O1>)
endif()

add_library(unblink_presenting OBJECT ${presenting_sources})
target_compile_features(unblink_presenting PRIVATE cxx_std_20)
target_include_directories(unblink_presenting PRIVATE include)
target_link_libraries(unblink_presenting PRIVATE unblink_internal unblink_lightly_optimized)
compile_by_folder(unblink_presenting analysis batch)

add_library(unblink STATIC ${sources} $<TARGET_OBJECTS:unblink_presenting>)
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
compile_by_folder(unblink
  "fitting summary models columnar orientation colours"
  "kinetics numerics photophysics drift sites"
  "base options forms table roi data screening"
  "stages"
  "linking"
  "views results drawing")
include(install.cmake)

file(GLOB binding_sources CONFIGURE_DEPENDS python/*.cpp)
if(UNBLINK_PYTHON)
  find_package(pybind11 CONFIG REQUIRED)
  pybind11_add_module(_core NO_EXTRAS ${binding_sources})
  compile_by_folder(_core)
  target_link_libraries(_core PRIVATE unblink unblink_lightly_optimized)
  target_include_directories(_core PRIVATE src)
  install(TARGETS _core DESTINATION unblink)
endif()
if(UNBLINK_WHEEL_PYTHONS)
  include(${PROJECT_SOURCE_DIR}/scripts/release/wheels.cmake)
endif()

if(UNBLINK_JNI)
  add_subdirectory(jni)
endif()
