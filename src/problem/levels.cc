#include "problem/levels.h"

#include <algorithm>
#include <utility>

namespace dofsp {

Levels::Levels(std::uint64_t items, std::vector<std::uint32_t> starts) : items_(items) {
  if (starts.size() == items) return;
  starts_ = std::move(starts);
  for (std::uint64_t level = 0; level < count(); ++level) {
    largest_ = std::max(largest_, ranks(level).size());
  }
}

std::uint64_t Levels::level_of(std::uint64_t rank) const {
  if (starts_.empty()) return rank;
  return static_cast<std::uint64_t>(std::ranges::upper_bound(starts_, rank) - starts_.begin()) - 1;
}

}  // namespace dofsp
