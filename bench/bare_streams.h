#pragma once

#include <deque>

#include "deployment.h"

namespace dofsp::bench {

/// The floor of a networked run: a process for each node, and a gRPC stream with mutual TLS for
/// each link, which carries as many bytes as it does in the run. No node computes, stores, or waits
/// for another's data. As in a `Deployment`, the leader is new each time and the others stay
/// connected.
class BareStreams {
 public:
  explicit BareStreams(const Setting& setting);

  /// Timed as `Deployment::solve` is.
  double send(std::uint64_t message_bytes);

 private:
  [[nodiscard]] test::Words command(const std::string& child, std::uint64_t node,
                                    std::uint64_t message_bytes) const;

  test::Scratch files_;
  std::deque<test::Process> servers_;
};

/// Times a job against its bare streams, at the best of three message sizes.
Cost race_bare_streams(const std::string& title, const Setting& setting, double target);

}  // namespace dofsp::bench
