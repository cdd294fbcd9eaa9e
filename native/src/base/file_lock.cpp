#include "base/file_lock.h"

#include <cerrno>
#include <utility>

#ifdef _WIN32
#define WIN32_LEAN_AND_MEAN
#include <windows.h>
#else
#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>
#endif

namespace unblink {

FileLock::FileLock(std::filesystem::path path) : path_(std::move(path)) {}

FileLock::~FileLock() { Release(); }

#ifdef _WIN32

bool FileLock::TryTake() {
  constexpr DWORD kSharedWithNone = 0;
  HANDLE file = CreateFileW(path_.c_str(), GENERIC_WRITE, kSharedWithNone, nullptr, OPEN_ALWAYS,
                            FILE_FLAG_DELETE_ON_CLOSE, nullptr);
  if (file == INVALID_HANDLE_VALUE) return GetLastError() != ERROR_SHARING_VIOLATION;
  handle_ = reinterpret_cast<std::intptr_t>(file);
  return true;
}

void FileLock::Release() {
  if (handle_) CloseHandle(reinterpret_cast<HANDLE>(*handle_));
  handle_.reset();
}

#else

namespace {

bool IsStillAt(int file, const std::filesystem::path& path) {
  struct stat opened{};
  struct stat named{};
  return fstat(file, &opened) == 0 && stat(path.c_str(), &named) == 0 &&
         opened.st_ino == named.st_ino;
}

}  // namespace

bool FileLock::TryTake() {
  for (;;) {
    int file = open(path_.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (file < 0) file = open(path_.c_str(), O_RDONLY | O_CLOEXEC);  // It may be another user's.
    if (file < 0) return true;  // Nothing can be written here, and the write itself will say why.
    if (flock(file, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
      close(file);
      return false;
    }
    // The last holder may have removed the file since it was opened.
    if (IsStillAt(file, path_)) {
      handle_ = file;
      return true;
    }
    close(file);
  }
}

void FileLock::Release() {
  if (!handle_) return;
  unlink(path_.c_str());
  close(static_cast<int>(*handle_));
  handle_.reset();
}

#endif

}  // namespace unblink
