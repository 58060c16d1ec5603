#pragma once

#include <map>
#include <mutex>
#include <optional>

#include "net/job/job_spec.h"
#include "web/http/rate_limit.h"

namespace dofsp::web {

/// A browser that has shown that it was invited, and that it holds its own key.
struct Guest {
  NodeId party;
  std::string browser_key;
};

/// Tells the invited from strangers, and holds each to a rate. Any thread may call it.
class Guests {
 public:
  /// docs/poll.md states these.
  static constexpr Rate kReads{120, 2};
  static constexpr Rate kBallots{10, 0.2};

  explicit Guests(const net::JobSpec& job);

  /// From a request's Authorization.
  std::optional<Guest> identify(const std::string& authorization);
  bool may_read(NodeId party, double cost);
  bool may_send(NodeId party);

 private:
  struct Seat {
    std::string last_pass;  // which need not be verified again
    std::string browser_key;
    Allowance reads, ballots;
  };

  const net::JobSpec& job_;
  std::map<std::string, NodeId> parties_;
  std::mutex mutex_;
  std::vector<Seat> seats_;
};

}  // namespace dofsp::web
