#pragma once

#include "protocol/proof/proof.h"
#include "protocol/trio/replicated.h"
#include "random/sources.h"

namespace dofsp::trio {

/// A node's keys: each is known to it and to that neighbour.
struct RingKeys {
  Key previous;
  Key next;
};

/// A node's three parts in the proofs: it proves its own gates, and is the left verifier of the
/// next node's and the right verifier of the previous node's. Its memory does not grow.
class Proofs {
 public:
  /// Gates are proved as soon as there are enough for one proof of this shape.
  static constexpr proof::Shape kBatch{128};
  /// So many proofs may await their final check.
  static constexpr std::size_t kMostUnchecked = 256;

  Proofs(Ring& ring, const RingKeys& keys);

  /// Every share that goes to the previous node, or comes from the next, fixes later challenges.
  void note_sent(const Bytes& share) { own_transcript_.add(share); }
  void note_received(const Bytes& share) { next_transcript_.add(share); }
  /// Sends this node's proofs. It need not wait for the others' before it sends its next share.
  void add(const GateRecord& gates);
  /// Takes in those, as it must before any later message.
  void verify();
  /// Returns once both other nodes' gates so far are proved. Throws `CaughtCheating`.
  void settle();

 private:
  void prove(proof::Shape shape, std::size_t batches);
  void check();

  Ring& ring_;
  proof::Transcript own_transcript_, next_transcript_;
  KeyStream to_left_, to_right_, as_left_, as_right_;
  proof::Prover prover_;
  GateRecord unproved_;
  proof::Shape shape_ = kBatch;
  std::size_t unverified_ = 0;  // the batches of that shape with which it starts
  std::vector<proof::Residue> of_next_, of_previous_;
  Hasher next_challenges_, previous_challenges_;
};

}  // namespace dofsp::trio
