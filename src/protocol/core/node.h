#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "algebra/bit_vector.h"
#include "problem/outcome.h"
#include "protocol/core/message.h"
#include "random/crypto.h"

namespace dofsp {

/// A holder's shares of one submitted input.
using Shares = std::vector<BitVector>;

/// All that one node knows of the sets, in rank order.
struct Holdings {
  const BitVector* set =
      nullptr;  ///< Its party's input, which starts with its set. None for a helper.
  /// A holder's shares of the submitted inputs, by party.
  std::vector<std::shared_ptr<const Shares>> shares{};
  Digest ballots{};  ///< Names the submissions that those are of.
};

/// Where a node puts its messages. Those to one node arrive in order.
class Outbox {
 public:
  virtual ~Outbox() = default;
  virtual void send(NodeId to, Message message) = 0;
};

/// A replica or a holder, for one run: state, and a message in for messages out.
class Node {
 public:
  virtual ~Node() = default;
  /// Throws `ProtocolError` on a message that is not due, which ends the run.
  virtual void receive(NodeId from, Message message, Outbox& out) = 0;
  /// What this node opened on the leader's word that the result is there.
  [[nodiscard]] virtual std::vector<Opening> opened() const { return {}; }
};

/// The other nodes, as the leader or one of its equals sees them.
class Peers : public Outbox {
 public:
  /// Waits for the next message from one node.
  virtual Message receive(NodeId from) = 0;
  virtual void progress(std::uint64_t /*done*/, std::uint64_t /*total*/) {}
  /// An equal says when all have agreed on the inputs, and nothing is tested yet. It may say so
  /// again.
  virtual void inputs_taken() {}
  /// It also says so before it gives its share of an opening.
  virtual void opening() {}

  /// Marks a wait for answers that the leader cannot go on without. The further chunks of a
  /// stream overlap with its first, so they are not rounds.
  void begin_round() { ++rounds_; }
  [[nodiscard]] std::uint64_t rounds() const { return rounds_; }

 private:
  std::uint64_t rounds_ = 0;
};

}  // namespace dofsp
