#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "dofsp/error.h"

namespace dofsp::net {

namespace fs = std::filesystem;

/// Trouble with a node's own file. Its peers are told too, without the folder.
class StorageError : public InputError {
 public:
  StorageError(const fs::path& path, const std::string& trouble)
      : InputError(path.string() + ": " + trouble),
        for_peers(path.filename().string() + ": " + trouble) {}

  std::string for_peers;
};

class DamagedFile : public StorageError {
 public:
  DamagedFile(const fs::path& path, const std::string& how)
      : StorageError(path, "the file is damaged: " + how) {}
};

/// An open file. Every failure throws `StorageError`.
class File {
 public:
  static File open(const fs::path& path);
  /// An empty file that is on no disk. `path` is for messages.
  static File in_memory(const fs::path& path);
  File(File&& other) noexcept
      : path_(std::move(other.path_)), descriptor_(std::exchange(other.descriptor_, -1)) {}
  ~File();

  [[nodiscard]] const fs::path& path() const { return path_; }
  [[nodiscard]] std::uint64_t size() const;
  void read(std::uint64_t offset, void* data, std::size_t size) const;
  void write(std::uint64_t offset, const void* data, std::size_t size) const;
  /// Returns once what was written is on the disk.
  void sync() const;
  /// Takes an advisory lock on one byte, unless another opening of the file has it.
  [[nodiscard]] bool try_lock(std::uint64_t offset) const;
  void unlock(std::uint64_t offset) const;

 private:
  friend class NewFiles;
  File(fs::path path, int descriptor);
  [[noreturn]] void fail(std::string_view action) const;

  fs::path path_;
  int descriptor_;
};

/// Files and folders that are made together. All go again unless `keep` is called, so that a
/// failure leaves nothing to block a retry. It never replaces a file.
class NewFiles {
 public:
  NewFiles() = default;
  NewFiles(const NewFiles&) = delete;
  NewFiles& operator=(const NewFiles&) = delete;
  ~NewFiles();

  /// Only its owner can read what is `secret`.
  File create(const fs::path& path, bool secret);
  void write(const fs::path& path, std::string_view content, bool secret = false);
  void make_folder(const fs::path& path, bool secret);
  void keep() { made_.clear(); }

 private:
  std::vector<fs::path> made_;
};

/// Holds an advisory lock on a file. It does nothing where it cannot have one.
class FileLock {
 public:
  /// Calls `pause` for as long as another holds the lock. That may throw, to give up.
  FileLock(const fs::path& path, const std::function<void()>& pause);
  FileLock(const FileLock&) = delete;
  FileLock& operator=(const FileLock&) = delete;
  ~FileLock();

 private:
  explicit FileLock(int descriptor) : descriptor_(descriptor) {}

  int descriptor_;
};

/// Throws `InputError` if something is there already.
void check_absent(const fs::path& path);

}  // namespace dofsp::net
