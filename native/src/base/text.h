#pragma once

#include <concepts>
#include <cstddef>
#include <filesystem>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace unblink {

// Appends the shortest plain decimal that reads back exactly, in any locale. There is no exponent,
// since ThunderSTORM's importer reads "1.5e3" as 1.5. Special values are spelt as in Java.
void AppendNumber(std::string& text, double value);

// `value` to `digits` significant digits, for messages.
double Rounded(double value, int digits = 2);

// Joins text and numbers into a message.
template <class... Parts>
std::string Text(const Parts&... parts) {
  std::string text;
  const auto append = [&text]<class Part>(const Part& part) {
    if constexpr (std::floating_point<Part>) {
      AppendNumber(text, part);
    } else if constexpr (std::integral<Part>) {
      text += std::to_string(part);
    } else {
      text += part;
    }
  };
  (append(parts), ...);
  return text;
}

// The items, or a part of each, as a list in a message.
template <class Range, class Part = std::identity>
std::string Joined(const Range& items, std::string_view separator = ", ", const Part& part = {}) {
  std::string text;
  for (bool first = true; const auto& item : items) {
    text += Text(std::exchange(first, false) ? "" : separator, std::invoke(part, item));
  }
  return text;
}

// "a, b and c". There must be at least one.
template <class Item>
std::string JoinedWithAnd(const std::vector<Item>& items) {
  if (items.size() == 1) return Text(items.front());
  return Text(Joined(std::span(items).first(items.size() - 1)), " and ", items.back());
}

// As Joined, but of a long list only the first `most`.
template <class Item, class Part>
std::string Abridged(const std::vector<Item>& items, std::size_t most, const Part& part) {
  if (items.size() <= most) return Joined(items, ", ", part);
  return Text(Joined(std::span(items).first(most), ", ", part), " and ", items.size() - most,
              " more");
}

// "12%", for a share of 0.123.
std::string Percent(double share);

// "1 row", "2 rows".
std::string Counted(std::size_t count, std::string_view noun);

// The user's text in quotes, cut short and with no control characters, to show in a message.
std::string Quoted(std::string_view text);

std::string_view Trim(std::string_view text);

// The trimmed parts between commas.
std::vector<std::string_view> Items(std::string_view text);

// Lowers ASCII letters only, whatever the locale.
std::string Lowercase(std::string_view text);

// UTF-8 with invalid bytes left out.
std::string ValidUtf8(std::string_view text);

// Both texts are UTF-8.
std::string PathText(const std::filesystem::path& path);
std::filesystem::path PathOfText(std::string_view text);

}  // namespace unblink
