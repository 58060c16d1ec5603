#pragma once

#include <deque>
#include <optional>

#include "harness.h"
#include "net/job/membership.h"
#include "support/process.h"

namespace dofsp::bench {

/// A job on `worst_set`s with a process for each listening node, over TLS on loopback. This process
/// leads, and connects afresh for each run, as the program does.
class Nodes {
 public:
  Nodes(Scheme scheme, std::size_t parties, std::uint64_t items, const Question& question = {});

  /// Checks that the last item wins.
  void solve();
  /// The most memory that any node takes, with the leader in a process of its own.
  double peak_bytes();

  Cost cost;

 private:
  [[nodiscard]] std::vector<std::string> command(const std::string& child, NodeId node) const;

  test::Scratch files_;
  Levels levels_;
  BitVector set_;
  std::optional<net::Membership> leader_;
  std::deque<test::Process> servers_;
};

}  // namespace dofsp::bench
