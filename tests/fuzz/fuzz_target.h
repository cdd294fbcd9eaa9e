#pragma once

#include <cstddef>
#include <cstdint>

// libFuzzer's entry point. A fault shows as a sanitizer's report or an exception that escapes.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size);
