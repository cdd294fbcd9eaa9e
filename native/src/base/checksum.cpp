#include "base/checksum.h"

#include <array>

namespace unblink {
namespace {

constexpr std::size_t kStride = 16;

// What each byte adds to the remainder, by the number of bytes that follow it.
constexpr auto kRemainders = [] {
  std::array<std::array<std::uint32_t, 256>, kStride> remainders{};
  for (std::uint32_t byte = 0; byte < 256; ++byte) {
    std::uint32_t remainder = byte;
    for (auto& table : remainders) {
      for (int bit = 0; bit < 8; ++bit)
        remainder = (remainder >> 1U) ^ (remainder % 2 * 0xEDB88320U);
      table[byte] = remainder;
    }
  }
  return remainders;
}();

}  // namespace

std::uint32_t Crc32(std::string_view bytes, std::uint32_t so_far) {
  std::uint32_t crc = ~so_far;
  for (; bytes.size() >= kStride; bytes.remove_prefix(kStride)) {
    std::uint32_t next = 0;
    for (std::size_t i = 0; i < kStride; ++i, crc >>= 8U)
      next ^= kRemainders[kStride - 1 - i][(crc ^ static_cast<unsigned char>(bytes[i])) & 0xFFU];
    crc = next;
  }
  for (const char byte : bytes)
    crc = (crc >> 8U) ^ kRemainders[0][(crc ^ static_cast<unsigned char>(byte)) & 0xFFU];
  return ~crc;
}

}  // namespace unblink
