#include "base/read_file.h"

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <system_error>

#include "base/large_memory.h"
#include "base/text.h"
#include "unblink/base/error.h"

namespace unblink {

std::string ReadFile(const std::filesystem::path& path, std::uint64_t most_bytes, Runner& runner,
                     const std::function<void(std::string_view)>& check_start) {
  std::error_code no_size;
  if (std::filesystem::is_directory(path, no_size)) {
    throw DataError(Text("cannot read ", PathText(path), ": it is a folder, not a file"));
  }
  // A pipe has no size, and is measured as it is read.
  std::uint64_t size = std::filesystem::file_size(path, no_size);
  if (no_size) size = 0;
  std::string bytes;
  std::ifstream stream(path, std::ios::binary);
  std::string chunk(std::size_t{1} << 20U, 0);
  for (bool is_first = true; stream; is_first = false) {
    runner.CheckCancel();
    if (std::max<std::uint64_t>(size, bytes.size()) > most_bytes) {
      throw DataError(Text(PathText(path), ": the file is larger than the limit of ",
                           most_bytes / 1'000'000, " MB"));
    }
    stream.read(chunk.data(), static_cast<std::streamsize>(chunk.size()));
    bytes.append(chunk, 0, static_cast<std::size_t>(stream.gcount()));
    if (!is_first) continue;
    if (check_start) check_start(bytes);
    ReserveLarge(bytes, size);
    PreparePages(bytes.data(), size, runner);
  }
  if (!stream.eof()) {
    throw DataError(
        Text("cannot read ", PathText(path), ": ", std::generic_category().message(errno)));
  }
  return bytes;
}

}  // namespace unblink
