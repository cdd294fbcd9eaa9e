#include "results/in_words.h"

#include <string_view>

#include "base/text.h"

namespace unblink {
namespace {

// In nm. Cells and tissues are easier to grasp in µm.
constexpr double kLongLength = 2000;

}  // namespace

std::string LengthInWords(double length) {
  return length < kLongLength ? Text(Rounded(length), " nm") : Text(Rounded(length / 1000), " µm");
}

std::string Stated(const Estimate& estimate) {
  const double value = estimate.value.value_or(0);
  const bool is_share = estimate.scale == Scale::kShare;
  const bool is_length = estimate.unit == "nm";
  double factor = is_share ? 100 : 1;
  if (is_length && value >= kLongLength) factor = 1e-3;
  const std::string_view percent = is_share ? "%" : "";
  return Text(is_length ? LengthInWords(value) : Text(Rounded(factor * value), percent),
              estimate.low && estimate.high ? Text(" (", Rounded(factor * *estimate.low), " to ",
                                                   Rounded(factor * *estimate.high), percent, ")")
                                            : "");
}

}  // namespace unblink
