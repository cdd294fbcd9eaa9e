#pragma once

#include <atomic>
#include <condition_variable>
#include <cstddef>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace unblink {

// Threads that stay for as long as this lives. Linking has thousands of short parallel steps, and
// starting threads for each would leave many to the caller alone.
class HelperThreads {
 public:
  HelperThreads() = default;
  HelperThreads(const HelperThreads&) = delete;
  HelperThreads& operator=(const HelperThreads&) = delete;
  ~HelperThreads();

  // Calls `work` here, and on up to `helpers` other threads that wake before it returns here. Waits
  // for all of them. `work` must not throw, and only one call may be under way.
  void Share(const std::function<void()>& work, std::size_t helpers);

 private:
  void Serve();

  std::mutex mutex_;  // Guards all changes of the members below.
  std::condition_variable is_wanted_;
  std::condition_variable is_done_;
  const std::function<void()>* work_ = nullptr;
  std::atomic<std::size_t> wanted_ = 0;
  std::atomic<std::size_t> busy_ = 0;
  std::atomic<bool> is_ending_ = false;
  std::vector<std::thread> threads_;
};

}  // namespace unblink
