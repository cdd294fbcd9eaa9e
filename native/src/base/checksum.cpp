#include "base/checksum.h"

#include <array>
#include <vector>

namespace unblink {
namespace {

constexpr std::size_t kStride = 16;

// Remainders are polynomials, with x^0 in the highest bit.
constexpr std::uint32_t TimesX(std::uint32_t a) { return (a >> 1U) ^ (a % 2 * 0xEDB88320U); }

std::uint32_t Times(std::uint32_t a, std::uint32_t b) {
  std::uint32_t product = 0;
  for (; b != 0; b <<= 1U, a = TimesX(a)) product ^= (b >> 31U) * a;
  return product;
}

// What each byte adds to the remainder, by the number of bytes that follow it.
constexpr auto kRemainders = [] {
  std::array<std::array<std::uint32_t, 256>, kStride> remainders{};
  for (std::uint32_t byte = 0; byte < 256; ++byte) {
    std::uint32_t remainder = byte;
    for (auto& table : remainders) {
      for (int bit = 0; bit < 8; ++bit) remainder = TimesX(remainder);
      table[byte] = remainder;
    }
  }
  return remainders;
}();

}  // namespace

std::uint32_t Crc32(std::string_view bytes, std::uint32_t before) {
  std::uint32_t crc = ~before;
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

// A checksum is carried past a chunk by multiplying with x to the number of its bits.
std::uint32_t Crc32(std::string_view bytes, Runner& runner) {
  constexpr std::size_t kChunk = 65536;
  std::uint32_t past_chunk = TimesX(1U << 31U);
  for (std::size_t bits = 1; bits < 8 * kChunk; bits *= 2)
    past_chunk = Times(past_chunk, past_chunk);
  const std::size_t odd = bytes.size() % kChunk;
  std::vector<std::uint32_t> chunks(bytes.size() / kChunk);
  runner.ForEach(chunks.size(),
                 [&](std::size_t i) { chunks[i] = Crc32(bytes.substr(odd + i * kChunk, kChunk)); });
  std::uint32_t crc = Crc32(bytes.substr(0, odd));
  for (const std::uint32_t chunk : chunks) crc = Times(crc, past_chunk) ^ chunk;
  return crc;
}

std::string ChecksumText(std::uint32_t crc) {
  std::string checksum = "crc32:";
  for (unsigned shift = 32; shift > 0; shift -= 4) {
    checksum += "0123456789abcdef"[(crc >> (shift - 4)) & 15U];
  }
  return checksum;
}

}  // namespace unblink
