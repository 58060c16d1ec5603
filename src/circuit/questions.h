#pragma once

#include <vector>

#include "circuit/circuit.h"
#include "problem/criteria.h"

namespace dofsp {

/// The circuit of a question among the parties that have `answered`. Its first output says which
/// items are eligible. The rest are each item's key, the lowest bit first, and higher is better.
/// Under `Preference::kMost`, an item with a key of 0 is not eligible, whatever the first says.
Circuit circuit_for(const Criteria& criteria, const std::vector<std::size_t>& answered);

/// One AND gate.
const Circuit& one_gate();

}  // namespace dofsp
