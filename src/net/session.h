#pragma once

#include <atomic>
#include <functional>
#include <map>
#include <memory>
#include <thread>
#include <vector>

#include "net/inbox.h"
#include "net/transport.h"
#include "net/watch.h"
#include "protocol/node.h"

namespace dofsp::net {

/// Calls from this node to several others. The first failure of any ends them all, and every
/// function then throws a `PeerError` that names the node at fault.
class Session final : public Peers {
 public:
  Session(const Site& site, std::vector<NodeId> nodes, Watch watch = {});
  ~Session() override;

  [[nodiscard]] const std::vector<NodeId>& nodes() const { return nodes_; }
  void write(NodeId to, const Frame& frame);
  /// A frame of this kind. A prompt one is due within twice the timeout.
  Frame read(NodeId from, Frame::ContentCase due, bool prompt = true);
  /// From now on a node's failure ends only its own call, and is thrown by reading from it.
  void isolate_failures() { isolating_ = true; }
  [[nodiscard]] Cost cost() const;
  /// The node last written to or read from.
  [[nodiscard]] NodeId awaited() const { return awaited_; }

  void send(NodeId to, Message message) override;
  Message receive(NodeId from) override;
  void progress(std::uint64_t done, std::uint64_t total) override;

 private:
  void listen(NodeId node);
  void fail_node(NodeId node, const std::string& message);
  void keep_watch();
  void await(NodeId node);
  void fail(std::exception_ptr error);
  void stop();

  const Site& site_;
  std::vector<NodeId> nodes_;
  Watch watch_;
  std::map<NodeId, std::unique_ptr<Call>> calls_;
  Inbox inbox_;
  Cost cost_;
  std::atomic<bool> isolating_ = false;
  std::atomic<NodeId> awaited_ = 0;
  std::atomic<std::uint64_t> moves_ = 0;
  std::mutex stopping_mutex_;
  std::condition_variable stopping_;
  bool stopped_ = false;
  std::vector<std::jthread> threads_;
};

}  // namespace dofsp::net
