#pragma once

#include <condition_variable>
#include <map>
#include <mutex>

#include "net/store/state.h"
#include "net/transport/frames.h"
#include "protocol/scheme.h"

namespace dofsp::net {

/// The node has this very ballot already.
class AlreadyHeld : public ProtocolError {
 public:
  using ProtocolError::ProtocolError;
};

/// The node has a later ballot of that party.
class Overtaken : public ProtocolError {
 public:
  using ProtocolError::ProtocolError;
};

/// What parties have handed to one holder: on the disk, and its own shares expanded in memory.
class Submissions {
 public:
  /// The submissions as of one moment.
  struct Snapshot {
    std::vector<std::shared_ptr<const Shares>> shares;  ///< By party.
    std::vector<wire::Submission> labels;
    std::vector<std::size_t> absent;
    Digest digest{};  ///< The other holder's must be the same.
    /// While it is held and parties are absent, none can submit, so that both holders freeze alike.
    std::shared_ptr<void> hold;
  };

  /// A damaged share gets a warning, and stops runs until its party submits again.
  Submissions(const Membership& membership, State& state, const Reporter& report);

  /// Throws `ProtocolError` if the submissions are frozen, or a ballot is not the party's newest.
  void check_wanted(const wire::Submission& label);
  /// Replaces a party's submission, if it is wanted. `stored` is its ballot, or else this holder's
  /// part. Runs under way keep the one that they started with.
  void replace(const wire::Submission& label, const Bytes& stored, Shares shares);
  /// This holder's shares in what would be stored. Throws `ProtocolError`.
  [[nodiscard]] Shares expand(const wire::Submission& label, const Bytes& stored) const;
  /// A party's ballot, if that is how it submitted.
  std::optional<Bytes> ballot(NodeId party);

  /// Throws `DamagedFile`.
  Snapshot snapshot();
  /// Throws `PeerError` unless a run may count just these.
  void check_countable(const Snapshot& snapshot);
  /// Before a run that goes ahead without a party. Two results, with and without it, would show
  /// its answer.
  void freeze(const Snapshot& snapshot);
  [[nodiscard]] bool froze_out(NodeId party);
  /// The id of each party's latest submission.
  std::map<NodeId, std::string> ids();
  /// The label of a party's latest submission, which is empty if there is none.
  wire::Submission latest(NodeId party);

 private:
  struct Entry {
    wire::Submission label;
    std::shared_ptr<const Shares> shares;  // none if it is stale
    std::optional<DamagedFile> damage{};
  };

  /// What the party agreed to: the ranked catalog and every term of the job.
  [[nodiscard]] std::string binding(NodeId party) const;
  void check_wanted_locked(const wire::Submission& label) const;

  const Membership& membership_;
  Plan plan_;
  State& state_;
  std::mutex mutex_;
  std::condition_variable released_;
  int holds_ = 0;
  std::map<NodeId, Entry> entries_;
  std::optional<wire::Frozen> frozen_;
};

}  // namespace dofsp::net
