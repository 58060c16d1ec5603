#pragma once

#include <condition_variable>
#include <deque>
#include <exception>
#include <map>
#include <mutex>
#include <optional>
#include <utility>

#include "net/transport/frames.h"

namespace dofsp::net {

/// Frames that have arrived for one run, by sender. A sender's queue is bounded, and a full one
/// stops its stream being read, which gRPC's flow control passes back to the sender.
class Inbox {
 public:
  /// Waits for room. False once the inbox has failed.
  bool push(NodeId from, Frame frame);
  /// Waits for a frame from one node, or nothing if `patience` runs out. Throws the failure.
  std::optional<Frame> pop(NodeId from, std::optional<Duration> patience = {});
  /// Waits for a frame from one node, or else from another. Throws the failure.
  std::pair<NodeId, Frame> pop_either(NodeId first, NodeId second);
  /// Waits for a frame from anyone. Throws the failure.
  std::pair<NodeId, Frame> pop_any();

  /// Wakes everyone with an error. The first one stays.
  void fail(std::exception_ptr error);
  [[nodiscard]] bool has_failed();
  /// Waits up to `patience` for a failure, and says if there is one.
  bool fails_within(Duration patience);
  /// Waits for the failure that a broken stream is about to report, and throws it.
  [[noreturn]] void throw_failure();

 private:
  struct Queue {
    std::deque<std::pair<Frame, std::size_t>> frames;
    std::size_t bytes = 0;
  };
  Frame take(Queue& queue);

  std::mutex mutex_;
  std::condition_variable arrived_;
  std::condition_variable freed_;
  std::map<NodeId, Queue> queues_;
  std::exception_ptr failure_;
};

}  // namespace dofsp::net
