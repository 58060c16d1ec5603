#pragma once

#include <functional>

#include "circuit/arithmetic.h"
#include "protocol/equals/gates.h"

namespace dofsp {

/// One shared number, as a wire of one bit for each of its bits, the lowest first.
using SharedNumber = std::vector<Bytes>;

/// How many of a wire's bits are one, by a tree of adders across them. It takes about a gate a bit.
SharedNumber count_shared(const Plan& plan, Gates& gates, const Bytes& wire, std::uint64_t bits);

/// Computes a function of two shared numbers.
SharedNumber compute(Gates& gates, const SharedNumber& x, const SharedNumber& y,
                     const std::function<Number(const Number&, const Number&)>& function);

/// The number's bits as one wire.
Bytes as_wire(const SharedNumber& number);

}  // namespace dofsp
