#include "result_printer.h"

#include <utility>

#include "dofsp/error.h"

namespace dofsp::cli {

ResultPrinter::ResultPrinter(Console& console) : console_(console), thread_([this] { work(); }) {}

ResultPrinter::~ResultPrinter() {
  const std::lock_guard lock(mutex_);
  stopping_ = true;
  changed_.notify_all();
}

void ResultPrinter::add(std::function<void()> print) {
  const std::lock_guard lock(mutex_);
  if (waiting_.size() == 64) throw Error("standard output is blocked");
  waiting_.push_back(std::move(print));
  changed_.notify_all();
}

bool ResultPrinter::flush() {
  std::unique_lock lock(mutex_);
  return changed_.wait_for(lock, std::chrono::seconds(1), [&] { return waiting_.empty(); });
}

void ResultPrinter::work() {
  for (std::unique_lock lock(mutex_);; changed_.notify_all()) {
    changed_.wait(lock, [&] { return stopping_ || !waiting_.empty(); });
    if (waiting_.empty()) return;
    const std::function<void()> print = std::move(waiting_.front());
    lock.unlock();
    try {
      print();
    } catch (const std::exception& error) {
      console_.report(Severity::kWarning, std::string("a result was lost: ") + error.what());
    }
    lock.lock();
    waiting_.pop_front();
  }
}

}  // namespace dofsp::cli
