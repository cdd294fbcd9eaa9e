#include "drawing/raster.h"

#include <cmath>
#include <cstddef>

#include <boost/archive/iterators/base64_from_binary.hpp>
#include <boost/archive/iterators/transform_width.hpp>
#include <boost/beast/zlib/deflate_stream.hpp>

#include "base/checksum.h"
#include "base/text.h"
#include "unblink/base/error.h"

namespace unblink {
namespace {

std::string BigEndian(std::uint32_t number) {
  return {static_cast<char>(number >> 24U), static_cast<char>(number >> 16U),
          static_cast<char>(number >> 8U), static_cast<char>(number)};
}

std::uint32_t Adler32(std::string_view bytes) {
  constexpr std::uint32_t kModulus = 65521;
  std::uint32_t sum = 1;
  std::uint32_t sum_of_sums = 0;
  for (const char byte : bytes) {
    sum = (sum + static_cast<unsigned char>(byte)) % kModulus;
    sum_of_sums = (sum_of_sums + sum) % kModulus;
  }
  return sum_of_sums << 16U | sum;
}

std::string Chunk(std::string_view type, std::string_view data) {
  const std::string body = Text(type, data);
  return BigEndian(static_cast<std::uint32_t>(data.size())) + body + BigEndian(Crc32(body));
}

}  // namespace

Colour Blend(const Colour& from, const Colour& to, double share) {
  Colour blend{};
  for (std::size_t i = 0; i < blend.size(); ++i)
    blend[i] = static_cast<std::uint8_t>(std::lround(from[i] + share * (to[i] - from[i])));
  return blend;
}

std::string HexOf(const Colour& colour) {
  constexpr std::string_view kDigits = "0123456789abcdef";
  std::string hex = "#";
  for (const std::uint8_t level : colour) hex += {kDigits[level / 16], kDigits[level % 16]};
  return hex;
}

std::string Deflated(std::string_view bytes) {
  namespace zlib = boost::beast::zlib;
  zlib::deflate_stream stream;
  stream.reset(/*level=*/4, /*windowBits=*/15, /*memLevel=*/8, zlib::Strategy::normal);
  std::string packed(zlib::deflate_upper_bound(bytes.size()), '\0');
  zlib::z_params state;
  state.next_in = bytes.data();
  state.avail_in = bytes.size();
  state.next_out = packed.data();
  state.avail_out = packed.size();
  boost::system::error_code status;
  stream.write(state, zlib::Flush::finish, status);
  if (status != zlib::error::end_of_stream) throw Error("a picture could not be compressed");
  packed.resize(state.total_out);
  const std::string header = {0x78, 0x5E};  // Deflate, with a window of 32 kB.
  return Text(header, packed, BigEndian(Adler32(bytes)));
}

std::string PngOf(const Raster& raster) {
  const auto row_bytes = 3 * static_cast<std::size_t>(raster.width);
  std::string rows;
  for (std::size_t at = 0; at < raster.pixels.size(); ++at) {
    if (at % row_bytes == 0) rows += '\2';  // Each byte is then given less the one above it.
    rows +=
        static_cast<char>(raster.pixels[at] - (at < row_bytes ? 0 : raster.pixels[at - row_bytes]));
  }
  const std::string eight_bit_colour = {8, 2, 0, 0, 0};
  return "\x89PNG\r\n\x1A\n" +
         Chunk("IHDR", BigEndian(raster.width) + BigEndian(raster.height) + eight_bit_colour) +
         Chunk("IDAT", Deflated(rows)) + Chunk("IEND", "");
}

std::string DataUri(std::string_view media_type, std::string_view bytes) {
  namespace iterators = boost::archive::iterators;
  using Base64 = iterators::base64_from_binary<
      iterators::transform_width<std::string_view::const_iterator, 6, 8>>;
  std::string encoded(Base64(bytes.begin()), Base64(bytes.end()));
  encoded.append((3 - bytes.size() % 3) % 3, '=');
  return Text("data:", media_type, ";base64,", encoded);
}

}  // namespace unblink
