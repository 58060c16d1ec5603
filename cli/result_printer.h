#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <mutex>
#include <thread>

#include "console.h"

namespace dofsp::cli {

/// Prints a server's results on a thread of its own, so that a standard output which nobody reads
/// holds up neither a run nor a stop.
class ResultPrinter {
 public:
  explicit ResultPrinter(Console& console);
  ResultPrinter(const ResultPrinter&) = delete;
  ResultPrinter& operator=(const ResultPrinter&) = delete;
  ~ResultPrinter();

  /// Throws if too many results are waiting already.
  void add(std::function<void()> print);
  /// Waits a moment for everything to be printed, and says whether it was.
  bool flush();

 private:
  void work();

  Console& console_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<std::function<void()>> waiting_;
  bool stopping_ = false;
  std::jthread thread_;
};

}  // namespace dofsp::cli
