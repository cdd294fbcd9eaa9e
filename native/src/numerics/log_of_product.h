#pragma once

#include <cmath>
#include <utility>

namespace unblink {

// The log of a product of factors from 1e-100 to 1e100, with far fewer logarithms than one for
// each.
class LogOfProduct {
 public:
  void Multiply(double factor) {
    product_ *= factor;
    if (product_ < 1e-200 || product_ > 1e200) log_ += std::log(std::exchange(product_, 1));
  }
  double value() const { return log_ + std::log(product_); }

 private:
  double log_ = 0;
  double product_ = 1;
};

}  // namespace unblink
