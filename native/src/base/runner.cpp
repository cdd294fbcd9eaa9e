#include "base/runner.h"

#include <algorithm>
#include <exception>
#include <mutex>
#include <utility>

#include "base/helper_threads.h"
#include "unblink/base/error.h"
#include "unblink/base/threads.h"

namespace unblink {
namespace {

thread_local int thread_limit = 0;

std::size_t ThreadsFor(int asked) {
  const int count = asked > 0 ? asked : thread_limit;
  return count > 0 ? static_cast<std::size_t>(count)
                   : std::max(1U, std::thread::hardware_concurrency());
}

}  // namespace

int LimitThreads(int count) { return std::exchange(thread_limit, count); }

ThreadLimit::ThreadLimit(std::size_t count) : earlier_(LimitThreads(static_cast<int>(count))) {}
ThreadLimit::~ThreadLimit() { LimitThreads(earlier_); }

Runner::Runner(ProgressCallback callback, int threads)
    : callback_(std::move(callback)), threads_(ThreadsFor(threads)) {}

Runner::~Runner() = default;

void Runner::BeginStage(std::string name) {
  stage_ = std::move(name);
  next_call_ = {};
  Report(0);
}

void Runner::Report(double fraction) {
  fraction_ = fraction;
  CheckCancel();
}

void Runner::CheckCancel() {
  if (callback_ && !cancelled_ && std::this_thread::get_id() == owner_) {
    const auto now = std::chrono::steady_clock::now();
    if (now >= next_call_) {
      next_call_ = now + std::chrono::milliseconds(50);
      cancelled_ = !callback_(stage_, fraction_);
    }
  }
  if (cancelled_) throw Cancelled();
}

void Runner::ForEach(std::size_t count, const std::function<void(std::size_t)>& task) {
  std::atomic<std::size_t> next = 0;
  std::mutex failure_mutex;
  std::exception_ptr failure;
  const auto work = [&] {
    try {
      for (std::size_t index = next++; index < count; index = next++) {
        CheckCancel();
        task(index);
      }
    } catch (...) {
      next = count;
      const std::scoped_lock lock(failure_mutex);
      if (!failure) failure = std::current_exception();
    }
  };
  const std::size_t threads = std::min(threads_, count);
  if (threads > 1 && !has_helpers_.exchange(true)) {
    if (!helpers_) helpers_ = std::make_unique<HelperThreads>();
    helpers_->Share(work, threads - 1);
    has_helpers_ = false;
  } else {
    work();
  }
  if (failure) std::rethrow_exception(failure);
}

void Runner::RunStage(std::string name, std::size_t count,
                      const std::function<void(std::size_t)>& task) {
  BeginStage(std::move(name));
  ForEach(count, [&](std::size_t index) {
    Report(static_cast<double>(index) / static_cast<double>(count));
    task(index);
  });
}

}  // namespace unblink
