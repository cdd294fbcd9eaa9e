// Stands in for libFuzzer, and runs a target once on each file in a folder.
#include <exception>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <iterator>
#include <vector>

#include "fuzz_target.h"

// NOLINTNEXTLINE(misc-const-correctness): the standard fixes this signature.
int main(int count, char** arguments) try {
  if (count != 2 || std::filesystem::is_empty(arguments[1])) return 2;
  for (const auto& entry : std::filesystem::directory_iterator(arguments[1])) {
    std::cerr << entry.path() << '\n';
    std::ifstream stream(entry.path(), std::ios::binary);
    const std::vector<std::uint8_t> bytes(std::istreambuf_iterator<char>(stream), {});
    LLVMFuzzerTestOneInput(bytes.data(), bytes.size());
  }
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
