#pragma once

#include <map>
#include <memory>
#include <optional>
#include <set>
#include <vector>

#include "net/keys/exchange_key.h"
#include "net/store/pad_file.h"
#include "net/transport/frames.h"

namespace dofsp::net {

/// Each node's partners: a secret's first member draws it, and tells each of the others.
std::vector<std::set<NodeId>> partners_of(const Plan& plan);

/// One node's side of agreeing on a run's common randomness, through a leader who must not learn
/// it. Partners swap signed, fresh X25519 keys, and then vouchers under the key that results.
/// Whatever the leader replays, this node's own fresh key makes that key new.
class Agreement {
 public:
  /// `held` is the digest of what this node's siblings must hold too.
  Agreement(const Membership& membership, const Plan& plan, const wire::Hello& hello,
            const Digest& held);

  [[nodiscard]] wire::Offer offer() const;
  /// `slots` are the pad slots that the node has taken for this run, if any.
  wire::Agreed agree(const wire::Agree& agree, PadCoins::Slots slots);
  /// Throws unless every partner vouches for the same run, schedule, slots and data, and the link
  /// into this node has the mark that its siblings' links have. Otherwise a leader could feed two
  /// siblings from different sessions, whose masks would not cancel.
  std::unique_ptr<Coins> start(const wire::Start& start, const std::string& link_mark);
  /// What names the session of this node and its siblings.
  [[nodiscard]] std::string mark(const wire::Agree& agree) const;

 private:
  [[nodiscard]] Digest signed_part(const wire::Offer& offer) const;
  [[nodiscard]] Key mac(const wire::Voucher& voucher) const;
  /// The secrets that one node draws and the other is told.
  [[nodiscard]] std::vector<StreamId> told(NodeId from, NodeId to) const;
  [[nodiscard]] Bytes wrap(NodeId from, NodeId to, Bytes keys) const;
  [[nodiscard]] Digest pair_context(NodeId partner) const;
  [[nodiscard]] const Key& pair_key(NodeId from, NodeId to) const;
  Bytes tag_for(NodeId partner);

  const Membership& membership_;
  Digest run_;
  Digest held_;
  std::vector<NodeId> siblings_;
  std::string upstream_;
  bool brisk_ = false;
  std::vector<Secret> secrets_;  // only this node's
  std::set<NodeId> partners_;
  ExchangeKey key_;
  std::map<NodeId, Key> pair_keys_;
  std::map<NodeId, Bytes> tags_;
  std::map<StreamId, Key> common_;
  PadCoins::Slots slots_;
};

}  // namespace dofsp::net
