#pragma once

#include "harness.h"

namespace dofsp::bench {

/// The most bytes that any node takes in a run on `worst_set`s, each in a process of its own. They
/// use the library, since the program reads no catalog this large without keeping its ranking.
double peak_of_nodes(Scheme scheme, std::size_t parties, std::uint64_t items);

}  // namespace dofsp::bench
