#pragma once

#include <sys/types.h>

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace dofsp::test {

using Words = std::vector<std::string>;
Words operator+(Words a, const Words& b);

std::string read_file(const std::filesystem::path& path);
/// Changes a file in place, as a failing disk would.
void flip_bits(const std::filesystem::path& path, std::size_t offset, int bits = 1);

/// A folder that goes away with the object.
class Scratch {
 public:
  Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch();

  [[nodiscard]] std::string path(const std::string& name) const { return root_ / name; }
  /// Returns the file's path.
  std::string write(const std::string& name, std::string_view content) const;

 private:
  std::filesystem::path root_;
};

struct Finished {
  int code = -1;  ///< 128 and the signal, if one ended it.
  std::string out;
  std::string err;
};

/// A child process. It is killed if it outlives the object.
class Process {
 public:
  explicit Process(const Words& command, std::string_view input = {});
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process();

  [[nodiscard]] pid_t id() const { return id_; }
  void signal(int number) const;
  [[nodiscard]] bool running() const;
  [[nodiscard]] std::string out() const { return read_file(files_.path("out")); }
  [[nodiscard]] std::string err() const { return read_file(files_.path("err")); }
  /// Waits until standard error holds `text`. False if the process ends first, or after a minute.
  [[nodiscard]] bool says(std::string_view text) const;
  Finished wait();

 private:
  Scratch files_;
  pid_t id_ = -1;
};

/// The built program with these arguments.
Words program(const Words& arguments);
Finished run(const Words& arguments, std::string_view input = {});
/// The same, under limits as the shell's `ulimit` takes them.
Words limited(const std::string& limits, const Words& arguments);

}  // namespace dofsp::test
