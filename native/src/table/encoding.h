#pragma once

#include <optional>
#include <string>

namespace unblink {

// A text file's bytes as UTF-8 with no byte-order mark; empty if they are not text. Takes UTF-8,
// UTF-16 and UTF-32, and reads anything else as Windows-1252.
std::optional<std::string> DecodeText(std::string bytes);

}  // namespace unblink
