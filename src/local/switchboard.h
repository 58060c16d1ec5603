#pragma once

#include <atomic>
#include <condition_variable>
#include <deque>
#include <exception>
#include <functional>
#include <memory>
#include <mutex>
#include <thread>
#include <vector>

#include "protocol/core/layout.h"
#include "protocol/core/node.h"

namespace dofsp {

/// Sees every message as it is sent, one at a time.
using Tap = std::function<void(NodeId from, NodeId to, const Message&)>;

/// Carries messages between the nodes of one process. A lane's nodes share a thread, and the
/// leader's thread takes lanes too, so a chunk makes all its hops while it is in one core's cache.
class Switchboard final : public Peers {
 public:
  /// `nodes` is indexed by id, with none for those that are not online.
  Switchboard(const Layout& layout, std::vector<std::unique_ptr<Node>> nodes, unsigned threads,
              Tap tap, std::function<void(std::uint64_t, std::uint64_t)> on_progress);
  ~Switchboard() override;

  void send(NodeId to, Message message) override;
  Message receive(NodeId from) override;
  void progress(std::uint64_t done, std::uint64_t total) override;

 private:
  struct Envelope {
    NodeId from;
    NodeId to;
    Message message;
  };
  using Lock = std::unique_lock<std::mutex>;
  class Sender;

  void note_change();
  void await_change(Lock& lock);
  void post(Envelope envelope);
  void deliver_one(std::size_t thread, Lock& lock);
  void work(std::size_t thread);
  void help_until(Lock& lock, const std::function<bool()>& done);

  const Layout& layout_;
  std::vector<std::unique_ptr<Node>> nodes_;
  Tap tap_;
  std::function<void(std::uint64_t, std::uint64_t)> on_progress_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::atomic<std::uint64_t> changes_ = 0;
  struct Queues {
    std::deque<Envelope> onward;  // from other nodes; these go first
    std::deque<Envelope> fresh;   // from the leader
    [[nodiscard]] bool empty() const { return onward.empty() && fresh.empty(); }
  };
  std::vector<Queues> queues_;              // by thread; 0 is the leader's
  std::vector<std::deque<Message>> inbox_;  // the leader's, by sender
  std::size_t undelivered_ = 0;
  bool stopping_ = false;
  std::exception_ptr failure_;
  std::vector<std::jthread> threads_;
};

}  // namespace dofsp
