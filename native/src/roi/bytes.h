#pragma once

#include <bit>
#include <cstdint>
#include <string_view>

#include "unblink/base/error.h"

namespace unblink {

// Reads the fields of a binary file. Throws DataError for any that lies past its end.
class Bytes {
 public:
  Bytes(std::string_view bytes, std::endian order) : bytes_(bytes), order_(order) {}

  std::string_view Part(std::size_t at, std::size_t size) const {
    if (at > bytes_.size() || size > bytes_.size() - at)
      throw DataError("the file is cut short or damaged");
    return bytes_.substr(at, size);
  }

  std::uint32_t Unsigned(std::size_t at, std::size_t size) const {
    const std::string_view part = Part(at, size);
    std::uint32_t value = 0;
    for (std::size_t i = 0; i < size; ++i) {
      value = (value << 8U) |
              static_cast<std::uint8_t>(part[order_ == std::endian::big ? i : size - 1 - i]);
    }
    return value;
  }

  double Float(std::size_t at) const { return std::bit_cast<float>(Unsigned(at, 4)); }

 private:
  std::string_view bytes_;
  std::endian order_;
};

}  // namespace unblink
