#pragma once

#include <atomic>
#include <optional>

#include "net/run/serve/submissions.h"

namespace dofsp::net {

/// The latest result of each operation, in a node's state, with the answers that it was made of.
class KeptResults {
 public:
  KeptResults(const Membership& membership, State& state, Submissions& submissions);

  void keep(Operation operation, wire::KeptResult result);
  /// Of one operation, or else of any. Nothing if there is none for today's catalog, question and
  /// members.
  std::optional<wire::KeptResult> find(std::optional<Operation> operation);
  /// Rises whenever a result is kept.
  [[nodiscard]] std::uint64_t changes() const { return changes_; }
  /// Whether a result counted the latest answer of a submitter, or for this node's own party,
  /// whose set now has the digest `own_set`, of everyone that the node holds.
  wire::ResultNote::Age age(const wire::KeptResult& result, NodeId asker, const Digest& own_set);
  /// How much room the result of such a run may take.
  [[nodiscard]] std::uint64_t most_bytes(const Request& request) const;

 private:
  const Membership& membership_;
  State& state_;
  Submissions& submissions_;
  std::atomic<std::uint64_t> changes_ = 0;
};

}  // namespace dofsp::net
