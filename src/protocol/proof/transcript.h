#pragma once

#include <span>
#include <string_view>

#include "algebra/bytes.h"
#include "algebra/gf128.h"
#include "random/crypto.h"

namespace dofsp::proof {

/// All that a prover has sent to its left verifier. Challenges are hashes of it (Fiat and Shamir),
/// so each comes after what it tests.
class Transcript {
 public:
  /// The right verifier sees the challenges. It must not know `salt`, or it could check guesses.
  explicit Transcript(const Key& salt) : state_(salt) {}

  void add(std::string_view bytes) {
    state_ = Hasher("dofsp transcript").add(view(state_)).add(bytes).finish();
  }

  Key draw_key() {
    add({});
    return Hasher("dofsp challenge").add(view(state_)).finish();
  }

  /// The challenge for this message.
  Block answer(std::span<const Block> message) {
    add(bytes_in(message));
    return values_in<Block>(view(draw_key())).front();
  }

 private:
  Digest state_;
};

}  // namespace dofsp::proof
