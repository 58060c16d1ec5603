#pragma once

#include <vector>

#include "protocol/core/node.h"
#include "protocol/core/plan.h"

/// The input of a party that is offline in a run, as XOR shares.
namespace dofsp {

/// What each of `Layout::holders` gets. A share that is pure randomness is only its seed in a
/// seeded job.
std::vector<Bytes> split_input(const Plan& plan, const BitVector& input, Stream& coins);
std::size_t part_bytes(const Plan& plan, unsigned lane);
/// What a holder makes of its part. Throws `ProtocolError` if the size is wrong.
Shares expand_part(const Plan& plan, unsigned lane, std::string_view part);

}  // namespace dofsp
