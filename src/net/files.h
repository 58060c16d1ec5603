#pragma once

#include <cstdint>
#include <filesystem>
#include <string_view>

namespace dofsp::net {

namespace fs = std::filesystem;

/// An open file. Every failure throws `InputError` with the path and the cause.
class File {
 public:
  /// Makes a new file, and its folder. It never replaces one.
  static File create(const fs::path& path, bool secret);
  static File open(const fs::path& path);
  File(const File&) = delete;
  File& operator=(const File&) = delete;
  ~File();

  [[nodiscard]] const fs::path& path() const { return path_; }
  [[nodiscard]] std::uint64_t size() const;
  void read(std::uint64_t offset, void* data, std::size_t size) const;
  void write(std::uint64_t offset, const void* data, std::size_t size) const;
  /// Returns once what was written is on the disk.
  void sync() const;

 private:
  File(fs::path path, int flags, bool secret);
  [[noreturn]] void fail(std::string_view action) const;

  fs::path path_;
  int descriptor_;
};

/// Waits for, and holds, an advisory lock on a file. It does nothing where it cannot have one.
class FileLock {
 public:
  explicit FileLock(const fs::path& path);
  FileLock(const FileLock&) = delete;
  FileLock& operator=(const FileLock&) = delete;
  ~FileLock();

 private:
  int descriptor_;
};

void write_new_file(const fs::path& path, std::string_view content, bool secret = false);
/// Throws `InputError` if something is there already.
void check_absent(const fs::path& path);
void make_folder(const fs::path& path, bool secret);

}  // namespace dofsp::net
