#pragma once

#include <condition_variable>
#include <map>
#include <mutex>

#include "net/run/ballot.h"
#include "net/store/state.h"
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

  /// Throws `ProtocolError` if the submissions are frozen, another browser has claimed the party,
  /// or a ballot is not the party's newest.
  void check_wanted(const wire::Submission& label);
  /// As `check_wanted`. If the ballot is a browser's first, the result is set, and no other browser
  /// can claim the party while it is held. Two holders could otherwise each pin the other's.
  [[nodiscard]] std::shared_ptr<void> reserve(const wire::Submission& label);
  [[nodiscard]] std::uint64_t most_ballot_bytes() const { return net::most_ballot_bytes(plan_); }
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
  [[nodiscard]] bool is_frozen();
  /// How many parties' submissions a run could count.
  [[nodiscard]] std::size_t count();
  /// Whose submissions it has, and what a caller needs to tell which holder's are newer.
  wire::Welcome roll();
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

  void load(NodeId party, const State::Share& stored);
  /// What the party agreed to: the ranked catalog and every term of the job.
  [[nodiscard]] std::string binding(NodeId party) const;
  /// The key of the browser that has claimed a party, if one has.
  [[nodiscard]] std::string_view pinned(NodeId party) const;
  void check_claim(const wire::Submission& label) const;
  void check_wanted_locked(const wire::Submission& label) const;

  const Membership& membership_;
  Plan plan_;
  State& state_;
  std::mutex mutex_;
  std::condition_variable released_;
  int holds_ = 0;
  std::map<NodeId, Entry> entries_;
  std::multimap<NodeId, std::string> claiming_;  // browsers whose first ballot is under way
  std::optional<wire::Frozen> frozen_;
};

}  // namespace dofsp::net
