#include "base/staged_files.h"

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <random>
#include <span>
#include <system_error>
#include <utility>

#include "base/text.h"
#include "unblink/base/error.h"

namespace unblink {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void FailToWrite(const fs::path& path, std::string_view reason) {
  // Windows gives its reasons in the user's code page.
  throw DataError(Text("cannot write ", PathText(path), ": ", ValidUtf8(reason)));
}

fs::path NameBeside(fs::path path, std::string_view ending) {
  return path += Text(".", std::random_device()(), ending);
}

}  // namespace

StagedFiles::StagedFiles(fs::path input) : input_(std::move(input)) {}

StagedFiles::~StagedFiles() {
  std::error_code ignored;
  for (const File& file : files_) fs::remove(file.temporary, ignored);
  for (; !new_folders_.empty(); new_folders_.pop_back()) fs::remove(new_folders_.back(), ignored);
}

// Upwards, since a network share may hide the folders above the user's own.
void StagedFiles::MakeFolder(const fs::path& folder) {
  std::error_code error;
  std::vector<fs::path> missing;
  for (fs::path path = folder; path.has_relative_path() && !fs::is_directory(path, error);
       path = path.parent_path()) {
    missing.insert(missing.begin(), path);
  }
  for (const fs::path& path : missing) {
    std::error_code ignored;
    if (fs::create_directory(path, error)) new_folders_.push_back(path);
    // It may be there by now, as "new/.." is, or one that another writer has made.
    if (!error || fs::is_directory(path, ignored)) continue;
    FailToWrite(
        path, fs::exists(path, ignored) ? "it is a file, and a folder is needed" : error.message());
  }
}

void StagedFiles::Add(const fs::path& path, const std::function<void(std::ostream&)>& write) {
  MakeFolder(path.parent_path());
  std::error_code ignored;
  if (fs::equivalent(path, input_, ignored)) {
    FailToWrite(path, "it is the input table. Choose another place for the output");
  }
  // Moving a file into place would replace a device or a pipe, not write to it.
  // It is looked at once, since another writer may remove it meanwhile.
  const fs::file_status status = fs::status(path, ignored);
  if (fs::exists(status) && !fs::is_regular_file(status)) {
    FailToWrite(path, "it exists and is not an ordinary file");
  }
  const fs::path temporary = NameBeside(path, ".part");
  files_.push_back({temporary, path});
  std::ofstream stream(temporary, std::ios::binary);
  if (!stream) {  // Another writer may have just removed the folder, as it was empty.
    MakeFolder(path.parent_path());
    stream.open(temporary, std::ios::binary);
  }
  if (stream) {
    write(stream);
    stream.close();
  }
  if (!stream) FailToWrite(path, std::generic_category().message(errno));
}

bool StagedFiles::Has(const fs::path& path) const {
  return std::ranges::count(files_, path, &File::destination) > 0;
}

// At the front, since on some systems a new file's name may differ from it only in case.
void StagedFiles::Remove(const fs::path& path) { files_.insert(files_.begin(), {{}, path}); }

void StagedFiles::Restore(std::size_t count) const {
  std::error_code ignored;
  for (const File& file : std::span(files_).first(count)) {
    if (!file.earlier.empty()) {
      fs::rename(file.earlier, file.destination, ignored);
    } else {
      fs::remove(file.destination, ignored);
    }
  }
}

// A move can fail, as on Windows for a file that is open in a spreadsheet. So earlier files are
// only set aside until the last has succeeded.
void StagedFiles::Commit() {
  std::error_code error;
  for (std::size_t i = 0; i < files_.size(); ++i) {
    File& file = files_[i];
    const bool is_removed = file.temporary.empty();
    if ((is_removed || i + 1 < files_.size()) && fs::exists(file.destination, error)) {
      const fs::path aside = NameBeside(file.destination, ".old");
      fs::rename(file.destination, aside, error);
      if (!error) file.earlier = aside;
    }
    if (!error && !is_removed) fs::rename(file.temporary, file.destination, error);
    if (!error) continue;
    Restore(file.earlier.empty() ? i : i + 1);
    FailToWrite(file.destination,
                Text(is_removed ? "it is of an earlier run, and cannot be removed: " : "",
                     error.message()));
  }
  for (const File& file : files_) {
    fs::remove(file.earlier, error);
    const fs::path folder = file.destination.parent_path();
    // The system removes only an empty folder, but any link to one.
    if (file.temporary.empty() && fs::is_directory(fs::symlink_status(folder, error)))
      fs::remove(folder, error);
  }
  files_.clear();
  new_folders_.clear();
}

}  // namespace unblink
