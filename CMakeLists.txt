cmake_minimum_required(VERSION 3.21)
project(unblink VERSION 0.2.0 LANGUAGES CXX)

option(UNBLINK_PYTHON "Build the Python binding" OFF)
option(UNBLINK_JNI "Build the binding for the Fiji plugin" OFF)
option(UNBLINK_FETCH_HEADERS "Download Eigen and Boost with pip if they are not found" OFF)
option(UNBLINK_TESTS "Build the tests and examples" OFF)
option(UNBLINK_SANITIZE "Check for bad memory access and undefined behaviour" OFF)
option(UNBLINK_FUZZ "Build the libFuzzer targets, with Clang and UNBLINK_SANITIZE" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

if(UNBLINK_PYTHON)
  find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
  # The cmeel-eigen and cmeel-boost wheels unpack into a folder named cmeel.prefix.
  execute_process(
    COMMAND "${Python_EXECUTABLE}" -c "import sys; print(';'.join(filter(None, sys.path)), end='')"
    OUTPUT_VARIABLE python_paths)
  foreach(path IN LISTS python_paths)
    file(TO_CMAKE_PATH "${path}" path)
    list(APPEND CMAKE_PREFIX_PATH "${path}/cmeel.prefix" "${path}")
  endforeach()
endif()

if(UNBLINK_FETCH_HEADERS)
  list(APPEND CMAKE_PREFIX_PATH "${PROJECT_BINARY_DIR}/headers/cmeel.prefix")
  find_package(Eigen3 QUIET NO_MODULE)
  find_package(Boost 1.88 QUIET NO_MODULE)
  if(NOT Eigen3_FOUND OR NOT Boost_FOUND)
    find_package(Python REQUIRED COMPONENTS Interpreter)
    # Boost has no wheel for Windows. Only its headers are used, so that for Linux serves all.
    execute_process(
      COMMAND "${Python_EXECUTABLE}" -m pip install --quiet --no-deps cmeel-eigen cmeel-boost
        --only-binary :all: --platform manylinux_2_28_x86_64 --python-version 3.12
        --constraint "${PROJECT_SOURCE_DIR}/requirements-build.txt"
        --target "${PROJECT_BINARY_DIR}/headers" --upgrade
      COMMAND_ERROR_IS_FATAL ANY)
  endif()
endif()

find_package(Eigen3 REQUIRED NO_MODULE)
find_package(Boost 1.88 REQUIRED NO_MODULE)
find_package(Threads REQUIRED)

if(UNBLINK_SANITIZE)
  add_compile_options(-O1 -g1 -fsanitize=address,undefined,float-cast-overflow
    -fno-sanitize-recover=all -fno-omit-frame-pointer -D_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=address,undefined)
endif()

include(native/compile_by_folder.cmake)
add_subdirectory(native)

if(UNBLINK_TESTS)
  enable_testing()
  add_subdirectory(tests/native)
  add_subdirectory(examples)
endif()
if(UNBLINK_TESTS OR UNBLINK_FUZZ)
  add_subdirectory(tests/fuzz)
endif()
