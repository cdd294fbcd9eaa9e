#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace unblink {

struct DecodedText {
  std::string text;  // UTF-8 with no byte-order mark.
  std::string_view encoding;
  bool is_doubtful = false;  // It may be in another alphabet's code page.
};

// Empty if the bytes are not text. Takes UTF-8, UTF-16 and UTF-32, and reads anything else as
// Windows-1252.
std::optional<DecodedText> DecodeText(std::string bytes);

}  // namespace unblink
