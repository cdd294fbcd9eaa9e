#pragma once

#include <new>

namespace unblink {

// A lack of memory at a place where it is known what would need less.
class OutOfMemory : public std::bad_alloc {
 public:
  // The message is a literal, as there may be no room for a copy.
  explicit OutOfMemory(const char* message) : message_(message) {}
  const char* what() const noexcept override { return message_; }

 private:
  const char* message_;
};

// Runs `work`, and gives `message` to a lack of memory in it.
template <class Work>
auto ExplainingLackOfMemory(const char* message, const Work& work) {
  try {
    return work();
  } catch (const std::bad_alloc&) {
    throw OutOfMemory(message);
  }
}

}  // namespace unblink
