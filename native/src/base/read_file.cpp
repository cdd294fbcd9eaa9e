#include "base/read_file.h"

#include <cerrno>
#include <fstream>
#include <system_error>

#include "base/text.h"
#include "unblink/base/error.h"

namespace unblink {

std::string ReadFile(const std::filesystem::path& path, Runner& runner) {
  std::error_code no_size;
  if (std::filesystem::is_directory(path, no_size)) {
    throw DataError(Text("cannot read ", PathText(path), ": it is a folder, not a file"));
  }
  std::string bytes;
  if (const auto size = std::filesystem::file_size(path, no_size); !no_size) bytes.reserve(size);
  std::ifstream stream(path, std::ios::binary);
  std::string chunk(std::size_t{1} << 20U, 0);
  while (stream) {
    runner.CheckCancel();
    stream.read(chunk.data(), static_cast<std::streamsize>(chunk.size()));
    bytes.append(chunk, 0, static_cast<std::size_t>(stream.gcount()));
  }
  if (!stream.eof()) {
    throw DataError(
        Text("cannot read ", PathText(path), ": ", std::generic_category().message(errno)));
  }
  return bytes;
}

}  // namespace unblink
