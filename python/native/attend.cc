#include "attend.h"

#include <atomic>
#include <cstdio>
#include <cstdlib>
#include <thread>
#include <utility>

namespace dofsp::python {
namespace {

using namespace std::chrono_literals;

std::atomic<int> working = 0;

// Work that was given up on, or that a daemon thread waits for, must not meet the destructors that
// run at exit.
void leave_if_working(int status, void* /*argument*/) {
  if (working == 0) return;
  std::fflush(nullptr);
  std::_Exit(status);
}

}  // namespace

nb::str to_str(std::string_view text) {
  return nb::steal<nb::str>(
      PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "backslashreplace"));
}

// Exit handlers run last first, so this one is added only as Python ends.
void guard_exit() {
  Py_AtExit([] { on_exit(leave_if_working, nullptr); });
}

Reporter Task::reporter() {
  return [self = shared_from_this()](Severity severity, const std::string& text) {
    const std::lock_guard lock(self->mutex_);
    self->reports_.emplace_back(severity, text);
  };
}

std::function<void(std::uint64_t, std::uint64_t)> Task::progress() {
  return [self = shared_from_this()](std::uint64_t done, std::uint64_t total) {
    if (self->stop_.stop_requested()) throw net::Cancelled("the call was cancelled");
    const std::lock_guard lock(self->mutex_);
    self->done_ = {done, total};
  };
}

net::CallOptions Task::call_options(net::CallOptions options) {
  options.stop = stop_.get_token();
  options.report = reporter();
  options.progress = progress();
  return options;
}

void Task::run(const Hooks& hooks, std::function<void(Task&)> work) {
  const auto task = std::make_shared<Task>();
  std::thread thread([task, work = std::move(work)]() mutable {
    ++working;
    std::exception_ptr failure;
    try {
      std::exchange(work, {})(*task);
    } catch (...) {
      failure = std::current_exception();
    }
    const std::lock_guard lock(task->mutex_);
    task->failure_ = failure;
    task->finished_ = true;
    --working;
    task->changed_.notify_all();
  });
  thread.detach();
  try {
    task->attend(hooks);
  } catch (const std::exception&) {
    task->abandon();
    throw;
  }
  if (task->failure_) std::rethrow_exception(task->failure_);
}

void Task::attend(const Hooks& hooks) {
  for (bool finished = false; !finished;) {
    decltype(reports_) reports;
    decltype(done_) done;
    without_gil([&] {
      std::unique_lock lock(mutex_);
      finished = changed_.wait_for(lock, 50ms, [&] { return finished_; });
      reports.swap(reports_);
      done.swap(done_);
    });
    for (const auto& [severity, text] : reports)
      hooks.report(severity == Severity::kWarning, to_str(text));
    if (done && !hooks.progress.is_none()) hooks.progress(done->first, done->second);
    if (!finished && PyErr_CheckSignals() != 0) throw nb::python_error();
  }
}

// A run stops within this wait, and tells its nodes. Reading a file cannot stop, and is left to
// end.
void Task::abandon() {
  stop_.request_stop();
  without_gil([&] {
    std::unique_lock lock(mutex_);
    changed_.wait_for(lock, 1s, [&] { return finished_; });
  });
}

}  // namespace dofsp::python
