#pragma once

#include <atomic>
#include <functional>
#include <map>
#include <memory>
#include <thread>
#include <vector>

#include "net/run/dial/wait_rules.h"
#include "net/transport/inbox.h"
#include "net/transport/transport.h"
#include "protocol/core/node.h"

namespace dofsp::net {

/// Calls from this node to several others. The first failure of any ends them all, and every
/// function then throws a `PeerError` that names the node at fault.
class Session final : public Peers {
 public:
  Session(const Membership& membership, std::vector<NodeId> nodes, WaitRules rules = {});
  ~Session() override;

  [[nodiscard]] const std::vector<NodeId>& nodes() const { return nodes_; }
  void write(NodeId to, const Frame& frame);
  /// A frame of this kind. A prompt one is due within twice the timeout.
  Frame read(NodeId from, Frame::ContentCase due, bool prompt = true);
  /// From now on a node's failure ends only its own call, and is thrown by reading from it.
  void isolate_failures() { isolating_ = true; }
  /// Tells the nodes why the caller gives up, for their logs, and waits a moment for them to hear.
  void abandon(const std::exception& cause);
  [[nodiscard]] Cost cost() const;
  /// The node last written to or read from.
  [[nodiscard]] NodeId awaited() const { return awaited_; }

  void send(NodeId to, Message message) override;
  Message receive(NodeId from) override;
  void progress(std::uint64_t done, std::uint64_t total) override;

 private:
  struct Line {
    std::unique_ptr<Call> call;
    bool open = false;  // and not yet ended; under `mutex_`
    std::atomic<bool> hears_causes = true;
  };

  void connect(NodeId node);
  void listen(NodeId node);
  /// Returns whether the node is still in the call.
  bool hear_failure(NodeId node, const wire::Failure& failure);
  void fail_node(NodeId node, const PeerError& error);
  void keep_watch();
  void await(NodeId node);
  bool transmit(NodeId to, const Frame& frame);
  void stop();

  const Membership& membership_;
  std::vector<NodeId> nodes_;
  WaitRules rules_;
  std::map<NodeId, Line> lines_;
  Inbox inbox_;
  Cost cost_;
  std::atomic<bool> isolating_ = false;
  std::atomic<NodeId> awaited_ = 0;
  std::atomic<bool> in_call_ = false;  // inside gRPC, which only cancelling the call interrupts
  std::atomic<std::uint64_t> moves_ = 0;
  std::mutex mutex_;
  std::condition_variable changed_;
  bool stopped_ = false;
  std::vector<std::jthread> threads_;
};

/// Does some work in a session. If that throws, the nodes are told why.
template <typename Work>
auto or_abandon(Session& session, Work work) {
  try {
    return work();
  } catch (const std::exception& error) {
    session.abandon(error);
    throw;
  }
}

}  // namespace dofsp::net
