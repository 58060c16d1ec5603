#include "text/text.h"

#include <absl/cleanup/cleanup.h>
#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <utility>
#include <vector>

#include "algebra/large_buffer.h"
#include "problem/limits.h"
#include "text/unicode.h"

namespace dofsp {

std::size_t Text::line_at(std::size_t offset) const {
  std::size_t line = 1;
  bool in_cell = false;
  for (std::size_t i = 0; i < offset && i < content.size(); ++i) {
    in_cell ^= is_sheet && content[i] == '"';
    line += !in_cell && (content[i] == '\n' || (content[i] == '\r' && content[i + 1] != '\n'));
  }
  return line;
}

std::string Text::where(std::size_t offset) const {
  return fmt::format("{}:{}", name, line_at(offset));
}

void Text::fail(std::size_t offset, std::string_view message) const {
  throw InputError(fmt::format("{}: {}", where(offset), message));
}

namespace {

Text read_whole(const std::string& path, bool may_be_binary) {
  std::string name = path == "-" ? "standard input" : printable(path);
  const auto unreadable = [&] {
    return InputError(fmt::format("{}: cannot read it: {}; check the path and its permissions",
                                  name, std::strerror(errno)));
  };
  const auto check_size = [&](std::uint64_t size) {
    if (size <= kMaxFileBytes) return;
    throw InputError(name + ": the file is over the limit of 4 GiB; drop unused columns or rows");
  };
  const int file = path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (file < 0) throw unreadable();
  const absl::Cleanup closer = [file] { close(file); };

  std::string bytes;
  struct stat status {};
  if (fstat(file, &status) == 0 && S_ISREG(status.st_mode)) {
    check_size(static_cast<std::uint64_t>(status.st_size));
    reserve_large(bytes, static_cast<std::size_t>(status.st_size));
  }
  std::vector<char> block(1 << 17);
  for (;;) {
    const ssize_t got = read(file, block.data(), block.size());
    if (got == 0) return {std::move(name), std::move(bytes)};
    if (got < 0 && errno == EINTR) continue;
    if (got < 0) throw unreadable();
    const std::string_view fresh(block.data(), static_cast<std::size_t>(got));
    if (bytes.empty() && !may_be_binary) check_not_binary(name, fresh);
    check_size(bytes.size() + fresh.size());
    bytes += fresh;
  }
}

}  // namespace

Text read_bytes(const std::string& path) { return read_whole(path, false); }

Text read_binary(const std::string& path) { return read_whole(path, true); }

Text read_text(const std::string& path, const Reporter& report) {
  return to_text(read_bytes(path), report);
}

Text to_text(Text bytes, const Reporter& report) {
  Text text = decode_text(std::move(bytes.name), std::move(bytes.content), report);
  if (text.content.substr(0, 256).find("PRIVATE KEY-----") != std::string::npos) {
    throw InputError(
        text.name +
        ": this is a private key, which goes after --key and nowhere else; give another file");
  }
  return text;
}

Text read_key_text(const std::string& path) {
  Text bytes = read_bytes(path);
  return decode_text(std::move(bytes.name), std::move(bytes.content));
}

}  // namespace dofsp
