#pragma once

#include <chrono>
#include <cstdint>
#include <mutex>
#include <string>
#include <string_view>

#include "dofsp/options.h"
#include "text/amounts.h"

namespace dofsp::cli {

/// Writes to standard output and flushes. Throws if the text could not be written.
void print(std::string_view text);
void print_error(std::string_view message);

/// "2027-03-01T09:00:00Z"
std::string utc_text(std::chrono::system_clock::time_point time);

/// Everything for standard error but errors. Quiet keeps the warnings alone.
class Console {
 public:
  explicit Console(bool quiet);
  Console(const Console&) = delete;
  Console& operator=(const Console&) = delete;
  ~Console() { clear_status(); }

  void report(Severity severity, const std::string& message);
  [[nodiscard]] Reporter reporter();
  [[nodiscard]] bool is_terminal() const { return terminal_; }
  void say(std::string_view line);
  /// A line of a server's log, which starts with the time.
  void log(Severity severity, const std::string& message);
  /// One line that rewrites itself, shown on a terminal once a run has taken a while.
  void status(std::string_view text);
  void progress(std::uint64_t done, std::uint64_t total);
  void clear_status();

 private:
  std::recursive_mutex mutex_;
  bool quiet_;
  bool terminal_;
  bool showing_ = false;
  std::chrono::steady_clock::time_point next_status_;
};

}  // namespace dofsp::cli
