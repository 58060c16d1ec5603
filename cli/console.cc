#include "console.h"

#include <fmt/chrono.h>
#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstring>

#include "dofsp/error.h"
#include "text/unicode.h"

namespace dofsp::cli {
namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;

void write_error_stream(const std::string& text) { std::fputs(text.c_str(), stderr); }

}  // namespace

void print(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw Error(fmt::format("cannot write to standard output: {}", std::strerror(errno)));
  }
}

void print_error(std::string_view message) {
  write_error_stream(fmt::format("dofsp: error: {}\n", printable(message)));
}

std::string utc_text(std::chrono::system_clock::time_point time) {
  return fmt::format("{:%FT%TZ}", fmt::gmtime(std::chrono::system_clock::to_time_t(time)));
}

Console::Console(bool quiet)
    : quiet_(quiet), terminal_(isatty(STDERR_FILENO) == 1), next_status_(Clock::now() + 500ms) {}

void Console::report(Severity severity, const std::string& message) {
  if (severity == Severity::kNote) return say("note: " + message);
  const std::lock_guard lock(mutex_);
  clear_status();
  write_error_stream(fmt::format("warning: {}\n", printable(message)));
}

Reporter Console::reporter() {
  return [this](Severity severity, const std::string& message) { report(severity, message); };
}

void Console::say(std::string_view line) {
  const std::lock_guard lock(mutex_);
  clear_status();
  if (!quiet_) write_error_stream(printable(line) + "\n");
}

void Console::log(Severity severity, const std::string& message) {
  const bool warning = severity == Severity::kWarning;
  if (quiet_ && !warning) return;
  write_error_stream(fmt::format("{} {}{}\n", utc_text(std::chrono::system_clock::now()),
                                 warning ? "warning: " : "", printable(message)));
}

void Console::status(std::string_view text) {
  const std::lock_guard lock(mutex_);
  if (quiet_ || !terminal_ || Clock::now() < next_status_) return;
  next_status_ = Clock::now() + 100ms;
  showing_ = true;
  write_error_stream(fmt::format("\r{}\x1b[K", printable(text)));
}

void Console::progress(std::uint64_t done, std::uint64_t total) {
  if (terminal_) status(fmt::format("working: {} of at most {} items", done, total));
}

void Console::clear_status() {
  const std::lock_guard lock(mutex_);
  if (showing_) write_error_stream("\r\x1b[K");
  showing_ = false;
}

}  // namespace dofsp::cli
