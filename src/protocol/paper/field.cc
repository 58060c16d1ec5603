#include <algorithm>

#include "protocol/paper/paper.h"

namespace dofsp::paper {

std::uint32_t field_for(const Plan& plan) {
  const Layout& layout = plan.layout;
  // The field must hold the largest sum: of parties on a star, and otherwise of counted items.
  if (layout.uses_queries() && layout.parties() > 2) return prime_above(layout.parties() - 1);
  if (retrieves_all(plan)) return 2;
  return prime_above(plan.operation() == Operation::kSolve ? plan.levels->largest() : plan.items());
}

std::uint32_t published_field(const Levels& levels, const BitVector& leader_set) {
  std::uint64_t largest = 0;
  std::uint64_t size = 0;
  std::uint64_t level_end = 0;
  leader_set.for_each_one([&](std::uint64_t rank) {
    if (rank >= level_end) {
      level_end = levels.ranks(levels.level_of(rank)).end;
      size = 0;
    }
    largest = std::max(largest, ++size);
  });
  return prime_above(largest);
}

}  // namespace dofsp::paper
