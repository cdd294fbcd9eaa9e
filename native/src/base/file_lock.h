#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>

namespace unblink {

// Keeps other threads and processes out, by a file that is there only while the lock is held. The
// system frees the lock of a process that is killed.
//
// Boost's file_lock would not do: it holds for a whole process, and its file can never be removed.
class FileLock {
 public:
  explicit FileLock(std::filesystem::path path);
  ~FileLock();
  FileLock(const FileLock&) = delete;
  FileLock& operator=(const FileLock&) = delete;

  // False if another holds it. Some network drives have no locks, and there it is always true.
  bool TryTake();
  void Release();

 private:
  std::filesystem::path path_;
  std::optional<std::intptr_t> handle_;  // Of the open file, while the lock is held.
};

}  // namespace unblink
