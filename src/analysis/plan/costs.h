#pragma once

#include "protocol/core/plan.h"

/// What `solve` will send, from public facts alone, as a one-process run counts it.
namespace dofsp::analysis {

struct Forecast {
  double bytes = 0;  ///< A star's may pass 2^64.
  std::uint64_t rounds = 0;
  std::uint64_t hops = 0;  ///< One-way trips that follow each other.
};

struct Bounds {
  Forecast best;   ///< The optimum is in the first level.
  Forecast worst;  ///< Each figure's most, over all sets.
  /// The part of the bytes that the busiest node sends, or receives.
  double busiest_share = 1;
};

Bounds solve_bounds(const Plan& plan);

}  // namespace dofsp::analysis
