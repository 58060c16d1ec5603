#pragma once

#include <sys/stat.h>

#include <mutex>
#include <optional>
#include <string>
#include <tuple>
#include <utility>

namespace dofsp::cli {

/// Notices when a regular file is written to, replaced or removed.
class WatchedFile {
 public:
  explicit WatchedFile(std::string path) : path_(std::move(path)), seen_(stamp()) {}

  [[nodiscard]] const std::string& path() const { return path_; }
  /// Whether it differs from when this was last asked. From any thread.
  bool has_changed() {
    const std::lock_guard lock(mutex_);
    const Stamp now = stamp();
    return std::exchange(seen_, now) != now;
  }
  /// False for a pipe, which can be read only once, and for a file that is gone.
  [[nodiscard]] bool is_regular() const { return stamp().has_value(); }

 private:
  using Stamp = std::optional<std::tuple<ino_t, off_t, time_t, long>>;

  [[nodiscard]] Stamp stamp() const {
    struct stat status {};
    if (path_ == "-" || stat(path_.c_str(), &status) != 0 || !S_ISREG(status.st_mode))
      return std::nullopt;
    return std::tuple(status.st_ino, status.st_size, status.st_mtim.tv_sec, status.st_mtim.tv_nsec);
  }

  std::string path_;
  std::mutex mutex_;
  Stamp seen_;
};

}  // namespace dofsp::cli
