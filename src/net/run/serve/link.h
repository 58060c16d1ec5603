#pragma once

#include <thread>

#include "net/transport/inbox.h"
#include "net/transport/transport.h"

namespace dofsp::net {

/// A node's stream to its successor, for one run. If it breaks, a `Failure` for the leader comes
/// into the inbox under the node's own id. The run goes on, since its result may be on the way.
class Link {
 public:
  /// Starts to connect.
  Link(const Membership& membership, Connections& kept, NodeId successor);
  Link(const Link&) = delete;
  Link& operator=(const Link&) = delete;
  ~Link() { call_->cancel(); }

  /// Returns once the successor has accepted. Throws `LostPeer`.
  void join(const Frame& hello, Inbox& inbox);
  void send(Message message);
  /// All that was sent.
  [[nodiscard]] const wire::Done& totals() const { return totals_; }

 private:
  void dial(Connections* kept);

  const Membership& membership_;
  NodeId successor_;
  std::optional<Call> call_;
  wire::Done totals_;
  std::jthread watcher_;
};

}  // namespace dofsp::net
