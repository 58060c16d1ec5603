#pragma once

#include <cstdint>
#include <vector>

#include "circuit/builder.h"

namespace dofsp {

/// A number for each item, as wires for its bits, the lowest first.
using Number = std::vector<Wire>;

/// ANDs neighbours, layer by layer. The released wire protocol depends on this order.
Wire all_of(std::vector<Wire> wires);
Wire any_of(std::vector<Wire> wires);
/// The sum, which is known to be `most` or less. It takes about a gate for each bit.
Number sum_of(const std::vector<Number>& terms, std::uint64_t most);
Wire at_least(const Number& number, std::uint64_t bound);
/// The lesser of the two.
Number capped(Number number, std::uint64_t cap);
/// The number where `condition` holds, and 0 elsewhere.
Number only_if(Wire condition, Number number);

}  // namespace dofsp
