#include "net/transport/inbox.h"

#include "protocol/core/plan.h"

namespace dofsp::net {

bool Inbox::push(NodeId from, Frame frame) {
  const std::size_t size = frame.ByteSizeLong() + 128;
  std::unique_lock lock(mutex_);
  Queue& queue = queues_[from];
  // With this much room, a scheme that waits on its own messages cannot block itself.
  freed_.wait(lock, [&] { return failure_ || queue.bytes < kMostQueuedBytes; });
  if (failure_) return false;
  queue.frames.emplace_back(std::move(frame), size);
  queue.bytes += size;
  lock.unlock();
  arrived_.notify_all();
  return true;
}

Frame Inbox::take(Queue& queue) {
  auto [frame, size] = std::move(queue.frames.front());
  queue.frames.pop_front();
  queue.bytes -= size;
  freed_.notify_all();
  return std::move(frame);
}

std::optional<Frame> Inbox::pop(NodeId from, std::optional<Duration> patience) {
  std::unique_lock lock(mutex_);
  Queue& queue = queues_[from];
  const auto ready = [&] { return failure_ || !queue.frames.empty(); };
  if (!patience) {
    arrived_.wait(lock, ready);
  } else if (!arrived_.wait_for(lock, *patience, ready)) {
    return std::nullopt;
  }
  if (failure_) std::rethrow_exception(failure_);
  return take(queue);
}

std::pair<NodeId, Frame> Inbox::pop_either(NodeId first, NodeId second) {
  std::unique_lock lock(mutex_);
  for (;; arrived_.wait(lock)) {
    if (failure_) std::rethrow_exception(failure_);
    for (const NodeId from : {first, second}) {
      if (!queues_[from].frames.empty()) return {from, take(queues_[from])};
    }
  }
}

std::pair<NodeId, Frame> Inbox::pop_any() {
  std::unique_lock lock(mutex_);
  for (;; arrived_.wait(lock)) {
    if (failure_) std::rethrow_exception(failure_);
    // The leader comes last: finishing old work before taking on new keeps memory low.
    for (auto queue = queues_.rbegin(); queue != queues_.rend(); ++queue) {
      if (!queue->second.frames.empty()) return {queue->first, take(queue->second)};
    }
  }
}

void Inbox::fail(std::exception_ptr error) {
  const std::lock_guard lock(mutex_);
  if (!failure_) failure_ = std::move(error);
  arrived_.notify_all();
  freed_.notify_all();
}

bool Inbox::has_failed() {
  const std::lock_guard lock(mutex_);
  return failure_ != nullptr;
}

bool Inbox::fails_within(Duration patience) {
  std::unique_lock lock(mutex_);
  return arrived_.wait_for(lock, patience, [&] { return failure_ != nullptr; });
}

void Inbox::throw_failure() {
  std::unique_lock lock(mutex_);
  // A reader that waits for room would never see its stream break.
  for (;; arrived_.wait(lock)) {
    if (failure_) std::rethrow_exception(failure_);
    for (auto& [from, queue] : queues_) queue = {};
    freed_.notify_all();
  }
}

}  // namespace dofsp::net
