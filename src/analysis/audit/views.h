#pragma once

#include <map>
#include <mutex>
#include <set>
#include <vector>

#include "analysis/audit/information.h"
#include "analysis/audit/tape.h"

namespace dofsp::analysis {

/// Nodes that pool all that they know.
using Observer = std::vector<NodeId>;

/// Keeps one copy of each subspace, for several threads.
class SubspacePool {
 public:
  const Subspace* span_of(unsigned prime, const std::vector<Vector>& generators);

 private:
  std::mutex mutex_;
  std::set<Subspace> spaces_;
};

/// Runs the real protocol on one input, over all of a tape's coins, and records views. A view is
/// every coin that an observer knows and every message that it receives, with sender and size.
class ViewRecorder {
 public:
  ViewRecorder(const Plan& plan, const std::vector<BitVector>& sets, Tape& tape,
               const std::vector<Observer>& observers);

  /// One run with the tape as it stands. It adds the coins that this input draws.
  Outcome run_once();
  /// Each observer's distribution. Throws if the outcome depends on the coins, or if a view
  /// proves not to be affine.
  std::vector<Mixture> enumerate(SubspacePool& pool);

  /// How many runs `enumerate` makes.
  static double runs_for(const Tape& tape);

 private:
  struct View {
    std::string shape;
    Vector entries;
  };

  void record(NodeId from, NodeId to, const Message& message);
  /// What an ideal test would show of an answer: once both have come, where they differ.
  Message outcomes_in(Message answer);
  void add_cosets(SubspacePool& pool, std::vector<Mixture>& mixtures);

  const Plan& plan_;
  std::vector<const BitVector*> sets_;
  Tape& tape_;
  const std::vector<Observer>& observers_;
  std::vector<Secret> secrets_;
  unsigned prime_;
  std::vector<View> views_;
  std::optional<Outcome> outcome_;
  std::optional<Bytes> first_answer_;
  std::uint64_t spot_checks_ = 0;
};

}  // namespace dofsp::analysis
