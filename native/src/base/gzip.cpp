#include "base/gzip.h"

#include <algorithm>

#include <boost/beast/zlib/inflate_stream.hpp>

#include "base/checksum.h"
#include "base/text.h"
#include "unblink/base/error.h"

// The layout is that of RFC 1952.
namespace unblink {
namespace {

namespace zlib = boost::beast::zlib;

[[noreturn]] void FailForDamage() { throw DataError("the gzip archive is cut short or damaged"); }

std::string_view Take(std::string_view& rest, std::size_t count) {
  if (count > rest.size()) FailForDamage();
  const std::string_view taken = rest.substr(0, count);
  rest.remove_prefix(count);
  return taken;
}

std::uint32_t TakeNumber(std::string_view& rest, std::size_t bytes) {
  std::uint32_t number = 0;
  for (unsigned shift = 0; const char byte : Take(rest, bytes)) {
    number |= std::uint32_t{static_cast<unsigned char>(byte)} << shift;
    shift += 8;
  }
  return number;
}

void SkipHeader(std::string_view& rest) {
  constexpr unsigned kChecksum = 2;
  constexpr unsigned kExtra = 4;
  constexpr unsigned kName = 8;
  constexpr unsigned kComment = 16;
  if (Take(rest, 3) != "\x1F\x8B\x08") FailForDamage();
  const std::uint32_t flags = TakeNumber(rest, 1);
  Take(rest, 6);
  if ((flags & kExtra) != 0) Take(rest, TakeNumber(rest, 2));
  for (const unsigned text : {kName, kComment}) {
    if ((flags & text) != 0) Take(rest, std::min(rest.find('\0'), rest.size()) + 1);
  }
  if ((flags & kChecksum) != 0) Take(rest, 2);
}

// Returns the checksum of what it added.
std::uint32_t Inflate(std::string_view& rest, std::uint64_t most_bytes, std::string& bytes,
                      Runner& runner) {
  std::string chunk(std::size_t{1} << 16U, '\0');
  zlib::inflate_stream stream;
  zlib::z_params state;
  state.next_in = rest.data();
  state.avail_in = rest.size();
  std::uint32_t crc = 0;
  for (boost::system::error_code status; status != zlib::error::end_of_stream;) {
    if (status) FailForDamage();
    runner.CheckCancel();
    state.next_out = chunk.data();
    state.avail_out = chunk.size();
    stream.write(state, zlib::Flush::none, status);
    const std::string_view unpacked(chunk.data(), chunk.size() - state.avail_out);
    if (bytes.size() + unpacked.size() > most_bytes)
      throw DataError(Text("it unpacks to more than the limit of ", most_bytes / 1'000'000, " MB"));
    crc = Crc32(unpacked, crc);
    bytes += unpacked;
  }
  // The decoder reads ahead. The low bits of data_type say by how many bits.
  constexpr unsigned kBitsHeld = 63;
  const std::size_t ahead = (static_cast<unsigned>(state.data_type) & kBitsHeld) / 8;
  rest.remove_prefix(rest.size() - std::min(rest.size(), state.avail_in + ahead));
  return crc;
}

}  // namespace

bool IsGzip(std::string_view start) { return start.starts_with("\x1F\x8B"); }

std::string Gunzip(std::string_view archive, std::uint64_t most_bytes, Runner& runner) {
  std::string bytes;
  // Tapes and some archivers pad with zeros.
  while (archive.find_first_not_of('\0') != std::string_view::npos) {
    SkipHeader(archive);
    const std::uint32_t crc = Inflate(archive, most_bytes, bytes, runner);
    if (TakeNumber(archive, 4) != crc) FailForDamage();
    Take(archive, 4);
  }
  return bytes;
}

}  // namespace unblink
