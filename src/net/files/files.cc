#include "net/files/files.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <utility>

namespace dofsp::net {
namespace {

bool set_lock(int descriptor, std::uint64_t offset, short type) {
  struct flock range {};
  range.l_type = type;
  range.l_start = static_cast<off_t>(offset);
  range.l_len = 1;
  return fcntl(descriptor, F_OFD_SETLK, &range) == 0 || (errno != EAGAIN && errno != EACCES);
}

}  // namespace

File::File(fs::path path, int descriptor) : path_(std::move(path)), descriptor_(descriptor) {
  if (descriptor_ < 0) fail("open");
}

File::~File() {
  if (descriptor_ >= 0) close(descriptor_);
}

File File::open(const fs::path& path) { return {path, ::open(path.c_str(), O_RDWR | O_CLOEXEC)}; }

File File::in_memory(const fs::path& path) { return {path, memfd_create("dofsp", MFD_CLOEXEC)}; }

std::uint64_t File::size() const {
  struct stat status {};
  if (fstat(descriptor_, &status) != 0) fail("read");
  return static_cast<std::uint64_t>(status.st_size);
}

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

bool File::try_lock(std::uint64_t offset) const { return set_lock(descriptor_, offset, F_WRLCK); }

void File::unlock(std::uint64_t offset) const { set_lock(descriptor_, offset, F_UNLCK); }

void File::fail(std::string_view action) const {
  throw StorageError(
      path_, fmt::format("cannot {} it: {}; check the path, its permissions and the disk", action,
                         std::strerror(errno)));
}

NewFiles::~NewFiles() {
  std::error_code ignored;
  for (; !made_.empty(); made_.pop_back()) fs::remove(made_.back(), ignored);
}

File NewFiles::create(const fs::path& path, bool secret) {
  check_absent(path);
  make_folder(path.parent_path(), secret);
  File file(path, open(path.c_str(), O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, secret ? 0600 : 0644));
  made_.push_back(path);
  return file;
}

void NewFiles::write(const fs::path& path, std::string_view content, bool secret) {
  const File file = create(path, secret);
  file.write(0, content.data(), content.size());
  file.sync();
}

void NewFiles::make_folder(const fs::path& path, bool secret) {
  std::error_code error;
  if (path.empty() || fs::is_directory(path, error)) return;
  if (!path.has_filename()) return make_folder(path.parent_path(), secret);
  make_folder(path.parent_path(), false);
  if (mkdir(path.c_str(), secret ? 0700 : 0777) == 0) return made_.push_back(path);
  const int cause = errno;
  if (fs::is_directory(path, error)) return;  // Another process was quicker.
  throw InputError(fmt::format("{}: cannot make the folder: {}; choose another", path.string(),
                               std::strerror(cause)));
}

FileLock::FileLock(const fs::path& path, const std::function<void()>& pause)
    : FileLock(open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC)) {
  while (descriptor_ >= 0 && flock(descriptor_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
    pause();
}

FileLock::~FileLock() {
  if (descriptor_ >= 0) close(descriptor_);
}

void check_absent(const fs::path& path) {
  std::error_code ignored;
  if (!fs::exists(fs::symlink_status(path, ignored))) return;
  throw InputError(path.string() +
                   " exists already, and dofsp replaces nothing; move it, or choose another name");
}

}  // namespace dofsp::net
