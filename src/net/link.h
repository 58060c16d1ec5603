#pragma once

#include <thread>

#include "net/inbox.h"
#include "net/transport.h"

namespace dofsp::net {

/// A node's stream to its successor, for one run. If it breaks, the run's inbox fails.
class Link {
 public:
  /// Returns once the successor has accepted. Throws `LostPeer`.
  Link(const Site& site, Connections& kept, NodeId successor, const std::string& run, Inbox& inbox);
  Link(const Link&) = delete;
  Link& operator=(const Link&) = delete;
  ~Link() { call_->cancel(); }

  void send(Message message);
  /// All that was sent.
  [[nodiscard]] const wire::Done& totals() const { return totals_; }

 private:
  std::optional<Call> call_;
  Inbox& inbox_;
  wire::Done totals_;
  std::jthread watcher_;
};

}  // namespace dofsp::net
