#include "net/files.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <utility>

#include "dofsp/error.h"

namespace dofsp::net {

File::File(fs::path path, int flags, bool secret)
    : path_(std::move(path)),
      descriptor_(::open(path_.c_str(), flags | O_RDWR | O_CLOEXEC, secret ? 0600 : 0644)) {
  if (descriptor_ < 0) fail("open");
}

File::~File() { close(descriptor_); }

File File::create(const fs::path& path, bool secret) {
  check_absent(path);
  make_folder(path.parent_path(), secret);
  return {path, O_CREAT | O_EXCL, secret};
}

File File::open(const fs::path& path) { return {path, 0, true}; }

std::uint64_t File::size() const { return fs::file_size(path_); }

void File::read(std::uint64_t offset, void* data, std::size_t size) const {
  for (std::size_t done = 0; done < size;) {
    const ssize_t got = pread(descriptor_, static_cast<char*>(data) + done, size - done,
                              static_cast<off_t>(offset + done));
    if (got == 0) errno = ENODATA;
    if (got <= 0) fail("read");
    done += static_cast<std::size_t>(got);
  }
}

void File::write(std::uint64_t offset, const void* data, std::size_t size) const {
  for (std::size_t done = 0; done < size;) {
    const ssize_t put = pwrite(descriptor_, static_cast<const char*>(data) + done, size - done,
                               static_cast<off_t>(offset + done));
    if (put <= 0) fail("write");
    done += static_cast<std::size_t>(put);
  }
}

void File::sync() const {
  if (fsync(descriptor_) != 0) fail("write");
}

void File::fail(std::string_view action) const {
  throw InputError(fmt::format("{}: cannot {} it: {}; check the path, its permissions and the disk",
                               path_.string(), action, std::strerror(errno)));
}

FileLock::FileLock(const fs::path& path)
    : descriptor_(::open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC)) {
  if (descriptor_ >= 0) flock(descriptor_, LOCK_EX);
}

FileLock::~FileLock() {
  if (descriptor_ >= 0) close(descriptor_);
}

void write_new_file(const fs::path& path, std::string_view content, bool secret) {
  const File file = File::create(path, secret);
  file.write(0, content.data(), content.size());
  file.sync();
}

void check_absent(const fs::path& path) {
  std::error_code ignored;
  if (!fs::exists(fs::symlink_status(path, ignored))) return;
  throw InputError(path.string() +
                   " exists already, and dofsp replaces nothing; move it, or choose another name");
}

void make_folder(const fs::path& path, bool secret) {
  std::error_code error;
  if (!path.empty() && fs::create_directories(path, error) && secret)
    fs::permissions(path, fs::perms::owner_all, error);
  if (error)
    throw InputError(fmt::format("{}: cannot make the folder: {}; choose another", path.string(),
                                 error.message()));
}

}  // namespace dofsp::net
