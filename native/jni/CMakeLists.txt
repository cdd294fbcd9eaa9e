# Only the headers are needed: the Java runtime that loads the library supplies the rest.
find_package(JNI QUIET)
if(NOT JAVA_INCLUDE_PATH)
  message(FATAL_ERROR "jni.h was not found. Install a Java development kit, or set JAVA_HOME.")
endif()
if(CMAKE_CROSSCOMPILING)
  set(JAVA_INCLUDE_PATH2 ${CMAKE_CURRENT_SOURCE_DIR}/cross)
endif()

# The names are those that NativeLibrary.java makes from os.name and os.arch.
string(TOLOWER "${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR}" platform)
string(REGEX REPLACE "^darwin" "macos" platform "${platform}")
string(REGEX REPLACE "(x86_64|amd64)$" "x64" platform "${platform}")
string(REGEX REPLACE "aarch64$" "arm64" platform "${platform}")

add_library(unblink_jni SHARED batch.cpp core.cpp views.cpp)
compile_by_folder(unblink_jni)
target_include_directories(unblink_jni SYSTEM PRIVATE ${JAVA_INCLUDE_PATH} ${JAVA_INCLUDE_PATH2})
target_link_libraries(unblink_jni PRIVATE unblink unblink_internal)
# The generator expression keeps a folder per configuration from being added.
set_target_properties(unblink_jni PROPERTIES
  LIBRARY_OUTPUT_DIRECTORY "$<1:${PROJECT_BINARY_DIR}/natives/${platform}>"
  RUNTIME_OUTPUT_DIRECTORY "$<1:${PROJECT_BINARY_DIR}/natives/${platform}>")

# Fiji and other plugins bring C++ runtimes of their own, so ours is linked in and kept private.
if(WIN32)
  set_target_properties(unblink_jni PROPERTIES PREFIX "")
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    target_link_options(unblink_jni PRIVATE -static)
  endif()
elseif(APPLE)
  target_link_options(unblink_jni PRIVATE
    "LINKER:-exported_symbols_list,${CMAKE_CURRENT_SOURCE_DIR}/exports.txt")
else()
  target_link_options(unblink_jni PRIVATE -s -static-libstdc++ -static-libgcc
    "LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map")
endif()
