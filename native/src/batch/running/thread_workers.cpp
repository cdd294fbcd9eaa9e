#include "batch/running/thread_workers.h"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>
#include <utility>

#include "base/runner.h"

namespace unblink {
namespace {

// Threads that work through a list of tasks. They stop when it is destroyed.
class Crew {
 public:
  Crew(const std::vector<std::string>& tasks, std::size_t size, std::size_t cores)
      : tasks_(tasks), threads_each_(static_cast<int>(std::max<std::size_t>(cores / size, 1))) {
    threads_.reserve(size);
    try {
      while (threads_.size() < size) threads_.emplace_back([this] { Work(); });
    } catch (const std::system_error&) {
      if (threads_.empty()) throw Error("the system has no thread left for the batch");
    }
  }
  ~Crew() {
    is_stopping_ = true;
    for (std::thread& thread : threads_) thread.join();
  }
  Crew(const Crew&) = delete;
  Crew& operator=(const Crew&) = delete;

  // Those that have come since the last call. It waits a moment for one.
  std::vector<std::pair<std::size_t, Answer>> Answers() {
    std::unique_lock lock(mutex_);
    arrived_.wait_for(lock, std::chrono::milliseconds(50), [&] { return !answers_.empty(); });
    return std::exchange(answers_, {});
  }

 private:
  Answer AnswerTo(const std::string& task) const {
    try {
      return {Perform(task, threads_each_, ReadTable, [&](auto&&...) { return !is_stopping_; })};
    } catch (const std::bad_alloc&) {
      return {"out of memory. Try fewer workers, or a computer with more memory", true};
    } catch (const std::exception& error) {
      return {error.what(), true};
    }
  }

  void Work() {
    for (std::size_t task = next_++; task < tasks_.size() && !is_stopping_; task = next_++) {
      Answer answer = AnswerTo(tasks_[task]);
      const std::scoped_lock lock(mutex_);
      answers_.emplace_back(task, std::move(answer));
      arrived_.notify_one();
    }
  }

  const std::vector<std::string>& tasks_;
  int threads_each_;
  std::atomic<std::size_t> next_ = 0;
  std::atomic<bool> is_stopping_ = false;
  std::mutex mutex_;
  std::condition_variable arrived_;
  std::vector<std::pair<std::size_t, Answer>> answers_;
  std::vector<std::thread> threads_;
};

}  // namespace

Workers ThreadWorkers(std::optional<int> count, const ProgressCallback& progress) {
  return [=](std::string_view stage, const std::vector<std::string>& tasks, const auto& take) {
    if (tasks.empty()) return;
    Runner runner(progress);
    runner.BeginStage(std::string(stage));
    const std::size_t most = count ? static_cast<std::size_t>(*count) : runner.threads();
    Crew crew(tasks, std::min(most, tasks.size()), runner.threads());
    for (std::size_t done = 0; done < tasks.size();) {
      runner.Report(static_cast<double>(done) / static_cast<double>(tasks.size()));
      for (const auto& [task, answer] : crew.Answers()) {
        take(task, answer);
        ++done;
      }
    }
  };
}

}  // namespace unblink
