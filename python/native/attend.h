#pragma once

#include <nanobind/nanobind.h>
#include <unistd.h>

#include <condition_variable>
#include <deque>
#include <memory>
#include <mutex>
#include <optional>
#include <stop_token>

#include "dofsp/client.h"

/// Long work runs on a thread that never touches Python. The caller's thread waits without the GIL,
/// passes on what the work reports, and looks for Ctrl-C.
namespace dofsp::python {

namespace nb = nanobind;

/// `wait` must not throw. Python ends a daemon thread that wants the GIL back during shutdown by
/// unwinding it, which would abort the process, so such a thread sleeps instead.
template <typename Wait>
void without_gil(Wait wait) {
  PyThreadState* state = PyEval_SaveThread();
  wait();
  try {
    PyEval_RestoreThread(state);
  } catch (...) {
    for (;;) pause();
  }
}

/// Where a call's reports go: `report(is_warning, text)`, and `progress(done, total)` or None.
struct Hooks {
  nb::typed<nb::callable, void(bool, nb::str)> report;
  nb::object progress;
};

/// The work's side of one call.
class Task : public std::enable_shared_from_this<Task> {
 public:
  Reporter reporter();
  /// It throws `Cancelled` once the caller has given up.
  std::function<void(std::uint64_t, std::uint64_t)> progress();
  net::CallOptions call_options(net::CallOptions options);

  /// `work` must own all that it uses: after Ctrl-C, it may outlive the call.
  static void run(const Hooks& hooks, std::function<void(Task&)> work);

 private:
  void attend(const Hooks& hooks);
  void abandon();

  std::stop_source stop_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<std::pair<Severity, std::string>> reports_;
  std::optional<std::pair<std::uint64_t, std::uint64_t>> done_;
  std::exception_ptr failure_;
  bool finished_ = false;
};

template <typename Work>
auto attend(const Hooks& hooks, Work work) {
  const auto made = std::make_shared<std::optional<std::invoke_result_t<Work, Task&>>>();
  Task::run(hooks, [made, work = std::move(work)](Task& task) { made->emplace(work(task)); });
  return std::move(made->value());
}

/// These options, reporting to the task.
template <typename Options>
Options reporting(Options options, Task& task) {
  options.report = task.reporter();
  return options;
}

/// Keeps work that is still running from crashing the process as it exits.
void guard_exit();

/// A message may quote bytes that are not UTF-8.
nb::str to_str(std::string_view text);

}  // namespace dofsp::python
