#pragma once

#include <stdexcept>

namespace unblink {

// Everything that Unblink throws. The message is written for the person who ran the analysis.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// An option is unknown, or its value breaks a rule.
class OptionError : public Error {
 public:
  using Error::Error;
};

// A table cannot be read, analysed or written.
class DataError : public Error {
 public:
  using Error::Error;
};

// A fit failed on data that looked usable.
class NumericalError : public Error {
 public:
  using Error::Error;
};

// The caller asked to stop.
class Cancelled : public Error {
 public:
  Cancelled() : Error("cancelled") {}
};

}  // namespace unblink
