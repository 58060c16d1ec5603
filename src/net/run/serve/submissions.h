#pragma once

#include <map>
#include <mutex>

#include "net/store/state.h"
#include "net/transport/frames.h"
#include "protocol/scheme.h"

namespace dofsp::net {

/// The shares that parties have handed to one holder: on the disk, and expanded in memory.
class Submissions {
 public:
  /// A damaged share gets a warning, and stops runs until its party submits again.
  Submissions(const Membership& membership, State& state, const Reporter& report);

  /// Replaces the party's share. Runs under way keep the one that they started with.
  void replace(NodeId party, const wire::Submission& label, const Bytes& share);
  /// Fills in the shares and their labels, as of one moment, and returns a digest that the other
  /// holder must match. Throws `DamagedFile`.
  Digest snapshot(Holdings& holdings, wire::Welcome& welcome);
  /// The id of each party's latest submission.
  std::map<NodeId, std::string> ids();

 private:
  struct Entry {
    wire::Submission label;
    std::shared_ptr<const BitVector> share;  // none if it is stale
    std::optional<DamagedFile> damage{};
  };
  /// What the party agreed to: the ranked catalog and every term of the job.
  [[nodiscard]] std::string binding(NodeId party) const;

  const Membership& membership_;
  Plan plan_;
  State& state_;
  std::mutex mutex_;
  std::map<NodeId, Entry> entries_;
};

}  // namespace dofsp::net
