// What jni.h needs to know of a 64-bit system. A Java kit has this file for its own system only.
#pragma once

#include <cstdint>

#ifdef _WIN32
#define JNIEXPORT __declspec(dllexport)
#define JNIIMPORT __declspec(dllimport)
#else
#define JNIEXPORT __attribute__((visibility("default")))
#define JNIIMPORT JNIEXPORT
#endif
#define JNICALL

using jbyte = std::int8_t;
using jint = std::int32_t;
using jlong = std::int64_t;
