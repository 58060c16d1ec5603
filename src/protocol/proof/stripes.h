#pragma once

#include "protocol/proof/proof.h"

/// The prover's loops over whole stripes.
namespace dofsp::proof {

/// The sum of four ANDs, of `left[i]` and `right[i]`, for an even number of blocks.
void sum_of_ands(const std::array<const std::uint8_t*, 4>& left,
                 const std::array<const std::uint8_t*, 4>& right, Block* out, std::size_t blocks);

/// Turns eight stripes into eight rows. Byte i of row j has their bits at 8i + j.
void stripes_to_bytes(const std::uint8_t* stripes, std::size_t stripe_bytes, std::uint8_t* rows);

}  // namespace dofsp::proof
