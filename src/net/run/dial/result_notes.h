#pragma once

#include <map>
#include <optional>

#include "net/run/sealed_result.h"

namespace dofsp::net {

/// Each node's last word on the caller's answer. It stands while that node is silent, or a wait
/// could end on an old result from the other.
class ResultNotes {
 public:
  enum class From { kOwnNode, kHolders, kTrio };

  ResultNotes(NodeId caller, From from) : caller_(caller), from_(from) {}

  void take(NodeId node, const wire::ResultNote& note) { notes_[node] = note; }

  /// The age of the result that came with this node's last note. One holder may have missed a
  /// submission or a run, so the other's word makes it stale too.
  [[nodiscard]] wire::ResultNote::Age age(NodeId node, const PastResult& result) const;

  [[nodiscard]] bool name_different_ballots() const;

 private:
  /// The caller's answer that the result counted, if anything shows which.
  [[nodiscard]] std::optional<wire::Submission> counted(const PastResult& result,
                                                        const wire::ResultNote& given) const;
  [[nodiscard]] bool outdates(const wire::ResultNote& note, const std::string& run,
                              const std::optional<wire::Submission>& answer) const;

  NodeId caller_;
  From from_;
  std::map<NodeId, wire::ResultNote> notes_;
};

}  // namespace dofsp::net
