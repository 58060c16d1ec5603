#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <vector>

#include "protocol/proof/transcript.h"
#include "random/stream.h"

/// A proof, in zero knowledge, that a & b ^ c & d = l ^ r for six bit vectors. The prover knows the
/// four factors. Its left verifier knows a, c and l, and its right one b, d and r. It follows
/// Boyle, Gilboa, Ishai and Nof (2019). docs/trio.md has the equations and the soundness error.
namespace dofsp::proof {

/// A vector is read as so many stripes, which are the values of a polynomial at 0, 1 and so on.
inline constexpr std::size_t kStripes = 32;

/// The size of one proof.
struct Shape {
  std::size_t stripe_blocks;  ///< A power of two, from 2.

  /// The least that holds vectors of so many bytes. Pad them with zeros.
  static Shape holding(std::size_t bytes) {
    return {std::bit_ceil(std::max<std::size_t>(2, ceil_div(bytes, kStripes * sizeof(Block))))};
  }

  [[nodiscard]] std::size_t bytes() const { return kStripes * stripe_blocks * sizeof(Block); }
  /// After the first round there are 256 products for each block of a stripe.
  [[nodiscard]] std::size_t halvings() const { return 7 + std::bit_width(stripe_blocks); }
  /// Of the first round, each halving, and the last round.
  [[nodiscard]] std::size_t proof_blocks() const { return kStripes - 1 + 2 * (halvings() + 1); }
  [[nodiscard]] std::size_t challenge_blocks() const { return 2 + 1 + halvings() + 1; }
};

/// a and c, or b and d.
using Factors = std::array<const std::uint8_t*, 2>;

/// Two blocks that seed the weights, and then one for each round.
using Challenges = std::vector<Block>;

struct Proof {
  std::vector<Block> left_share;  ///< The right verifier's share comes from its coins.
  Challenges challenges;          ///< For the right verifier.

  bool operator==(const Proof&) const = default;
};

/// What a verifier boils a proof down to. The factor is uniform, and the claim follows from it.
struct Residue {
  Block factor;
  Block claim;

  bool operator==(const Residue&) const = default;
};

enum class Side { kLeft, kRight };

/// Keeps its working memory from one proof to the next.
class Prover {
 public:
  /// Each stream is shared with that verifier alone.
  Proof prove(Shape shape, Factors left, Factors right, Transcript& transcript, Stream& with_left,
              Stream& with_right);

 private:
  std::vector<Block> left_, right_;
};

/// The left verifier's own copy of the challenges.
Challenges challenges_for(Shape shape, std::span<const Block> left_share, Transcript& transcript);
/// A last challenge of 0 would show a factor, and one of 1 would test nothing.
inline bool is_safe(const Challenges& challenges) {
  return challenges.back().high != 0 || challenges.back().low > 1;
}

/// `target` is l or r. Only the left verifier has a `left_share`.
Residue verify(Side side, Shape shape, Factors factors, const std::uint8_t* target,
               std::span<const Block> left_share, const Challenges& challenges,
               Stream& with_prover);

/// The final check, of residues under equal challenges.
inline bool holds(const Residue& left, const Residue& right) {
  return multiply(left.factor, right.factor) == (left.claim ^ right.claim);
}

/// The same messages, computed a bit at a time from the definitions. The above are tested against
/// it.
namespace plain {
Proof prove(Shape shape, Factors left, Factors right, Transcript& transcript, Stream& with_left,
            Stream& with_right);
Residue verify(Side side, Shape shape, Factors factors, const std::uint8_t* target,
               std::span<const Block> left_share, const Challenges& challenges,
               Stream& with_prover);
}  // namespace plain

}  // namespace dofsp::proof
