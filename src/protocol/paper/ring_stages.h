#pragma once

#include <array>

#include "protocol/paper/paper.h"

namespace dofsp::paper::ring {

/// One trip round the ring: a level for `solve`, and otherwise the whole catalog.
struct Stage {
  Range ranks;
  std::array<unsigned, 2> lanes;  ///< The pair of replicas whose turn it is.
  bool direct;                    ///< Opened at once, with no count first.
};

inline std::uint64_t stage_count(const Plan& plan) {
  return searches_levels(plan) ? plan.levels->count() : 1;
}

inline Stage stage_at(const Plan& plan, std::uint64_t index) {
  const bool by_level = searches_levels(plan);
  const unsigned replicas = plan.layout.replicas(1);
  return {by_level ? plan.levels->ranks(index) : Range{0, plan.items()},
          {static_cast<unsigned>(2 * index % replicas),
           static_cast<unsigned>((2 * index + 1) % replicas)},
          by_level ? index + 1 == plan.levels->count() : retrieves_all(plan)};
}

}  // namespace dofsp::paper::ring
