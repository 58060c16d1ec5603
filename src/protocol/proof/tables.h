#pragma once

#include <array>
#include <vector>

#include "protocol/proof/proof.h"

/// Small tables that the prover and the verifiers both need.
namespace dofsp::proof {

/// The first round's polynomial is a product of two, and so takes this many points.
inline constexpr std::size_t kPoints = 2 * kStripes - 1;

/// What the values at 0, 1 and so on each add to a polynomial's value at `x`. There are `kStripes`
/// or `kPoints` of them.
std::vector<Block> lagrange(std::size_t points, Block x);

/// One for each block of a stripe. Within a block, bit k weighs x^k times as much.
std::vector<Block> weights_from(Shape shape, const Challenges& challenges);

/// For each byte, the sum of those of eight terms whose bit it has.
using ByteSums = std::array<Block, 256>;
void fill_sums(const Block* terms, ByteSums& sums);

}  // namespace dofsp::proof
