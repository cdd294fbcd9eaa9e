#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstddef>
#include <functional>
#include <initializer_list>
#include <memory>
#include <string>
#include <thread>

#include "unblink/base/progress.h"

namespace unblink {

class HelperThreads;

// LimitThreads, for as long as this lives.
class ThreadLimit {
 public:
  explicit ThreadLimit(std::size_t count);
  ThreadLimit(const ThreadLimit&) = delete;
  ThreadLimit& operator=(const ThreadLimit&) = delete;
  ~ThreadLimit();

 private:
  int earlier_;
};

// The threads, progress and cancelling of one run.
class Runner {
 public:
  // `threads` of 0 takes one per core, or what LimitThreads allows.
  explicit Runner(ProgressCallback callback = {}, int threads = 0);
  Runner(const Runner&) = delete;
  Runner& operator=(const Runner&) = delete;
  ~Runner();

  std::size_t threads() const { return threads_; }

  void BeginStage(std::string name);

  // Records how much of the stage is done, then acts as CheckCancel.
  void Report(double fraction);

  // Throws Cancelled once the caller has asked to stop. Safe on any thread.
  void CheckCancel();

  // Runs task(0) to task(count - 1) in any order, and rethrows the first failure. A task writes
  // only to what its index owns, so that results do not depend on the thread count.
  // Called from within a task that runs beside others, it runs on that task's thread alone.
  void ForEach(std::size_t count, const std::function<void(std::size_t)>& task);

  // As ForEach, as a stage of its own whose progress is the share of tasks begun.
  void RunStage(std::string name, std::size_t count, const std::function<void(std::size_t)>& task);

  // As ForEach, for tasks of different kinds, none of which could use more threads than one.
  void RunTogether(std::initializer_list<std::function<void()>> tasks) {
    ForEach(tasks.size(), [&](std::size_t index) { tasks.begin()[index](); });
  }

  // As ForEach, for tasks too small to hand out singly.
  template <class Task>
  void ForEachItem(std::size_t count, const Task& task) {
    ForEachInChunks(count, std::clamp<std::size_t>(count / 128, 512, 4096), task);
  }

  // A thread takes `length` tasks in a row, so that two seldom work on neighbouring memory.
  template <class Task>
  void ForEachInChunks(std::size_t count, std::size_t length, const Task& task) {
    ForEach((count + length - 1) / length, [&](std::size_t chunk) {
      const std::size_t end = std::min(count, (chunk + 1) * length);
      for (std::size_t item = chunk * length; item < end; ++item) task(item);
    });
  }

 private:
  ProgressCallback callback_;
  std::size_t threads_;
  std::thread::id owner_ = std::this_thread::get_id();
  std::string stage_;
  std::atomic<double> fraction_ = 0;
  std::atomic<bool> has_helpers_ = false;
  std::chrono::steady_clock::time_point next_call_;
  std::atomic<bool> cancelled_ = false;
  std::unique_ptr<HelperThreads> helpers_;
};

}  // namespace unblink
