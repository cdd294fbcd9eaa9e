#include "base/helper_threads.h"

#include <chrono>
#include <system_error>

namespace unblink {
namespace {

// Waking a thread that sleeps takes longer than many a step, so it first stays awake for a while.
template <class Condition>
std::unique_lock<std::mutex> LockWhen(const Condition& holds, std::mutex& mutex,
                                      std::condition_variable& signal) {
  constexpr std::chrono::microseconds kAwake(300);
  const auto until = std::chrono::steady_clock::now() + kAwake;
  while (!holds() && std::chrono::steady_clock::now() < until) std::this_thread::yield();
  std::unique_lock lock(mutex);
  signal.wait(lock, holds);
  return lock;
}

}  // namespace

HelperThreads::~HelperThreads() {
  {
    const std::scoped_lock lock(mutex_);
    is_ending_ = true;
  }
  is_wanted_.notify_all();
  for (std::thread& thread : threads_) thread.join();
}

void HelperThreads::Share(const std::function<void()>& work, std::size_t helpers) {
  while (threads_.size() < helpers) {
    try {
      threads_.emplace_back([this] { Serve(); });
    } catch (const std::system_error&) {
      break;  // The system has no more threads to give; those we have will do the work.
    }
  }
  {
    const std::scoped_lock lock(mutex_);
    work_ = &work;
    wanted_ = helpers;
  }
  for (std::size_t i = 0; i < helpers; ++i) is_wanted_.notify_one();
  work();
  {
    const std::scoped_lock lock(mutex_);
    wanted_ = 0;
  }
  LockWhen([this] { return busy_ == 0; }, mutex_, is_done_);
}

void HelperThreads::Serve() {
  while (true) {
    std::unique_lock lock =
        LockWhen([this] { return wanted_ > 0 || is_ending_; }, mutex_, is_wanted_);
    if (is_ending_) return;
    --wanted_;
    ++busy_;
    const std::function<void()>& work = *work_;
    lock.unlock();
    work();
    lock.lock();
    if (--busy_ == 0) is_done_.notify_one();
  }
}

}  // namespace unblink
