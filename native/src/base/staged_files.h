#pragma once

#include <filesystem>
#include <functional>
#include <ostream>
#include <vector>

namespace unblink {

// Files that appear together or not at all. Each is written under a temporary name, and Commit
// moves them into place. Without a Commit they are removed, with any folder made for them.
class StagedFiles {
 public:
  // No file will be written over `input`, under any of its names.
  explicit StagedFiles(std::filesystem::path input);
  ~StagedFiles();
  StagedFiles(const StagedFiles&) = delete;
  StagedFiles& operator=(const StagedFiles&) = delete;

  void Add(const std::filesystem::path& path, const std::function<void(std::ostream&)>& write);
  bool Has(const std::filesystem::path& path) const;
  // Commit will remove this file too, and its folder if nothing else is left in that.
  void Remove(const std::filesystem::path& path);
  void Commit();

 private:
  struct File {
    std::filesystem::path temporary;  // Empty for a file that is only removed.
    std::filesystem::path destination;
    std::filesystem::path earlier;  // Where the file that it replaces was set aside.
  };

  void MakeFolder(const std::filesystem::path& folder);
  // Undoes the moves of the first `count` files.
  void Restore(std::size_t count) const;

  std::filesystem::path input_;
  std::vector<File> files_;
  std::vector<std::filesystem::path> new_folders_;
};

}  // namespace unblink
