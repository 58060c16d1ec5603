#include "protocol/ending/schedule.h"

#include <algorithm>

namespace dofsp {

std::vector<Range> windows_of(const Plan& plan) {
  const Levels& levels = *plan.levels;
  if (plan.operation() != Operation::kSolve || plan.key_bits() > 0) return {{0, levels.count()}};
  std::vector<Range> windows;
  Range window;
  for (std::uint64_t size = plan.tuning.first_window; window.end < levels.count(); size *= 2) {
    const std::uint64_t target = levels.start(window.end) + size;
    // A short rest joins this window, rather than costing a round of its own.
    const bool last = target + size / 2 >= levels.items();
    window = {window.end, last ? levels.count() : levels.level_of(target - 1) + 1};
    windows.push_back(window);
  }
  return windows;
}

std::vector<std::uint64_t> cuts_of(Range levels, std::uint64_t fan_out) {
  const std::uint64_t parts = std::min(fan_out, levels.size());
  std::vector<std::uint64_t> cuts(parts);
  for (std::uint64_t i = 0; i < parts; ++i)
    cuts[i] = levels.begin + (i + 1) * levels.size() / parts;
  return cuts;
}

// A level opens at most once for each key.
std::uint64_t most_group_bytes(const Plan& plan) {
  const std::uint64_t groups = plan.most_groups();
  const std::uint64_t keys = std::min(groups, std::uint64_t{1} << plan.key_bits());
  return std::min(groups * plan.levels->largest(), keys * plan.items()) / 8 + groups;
}

ChunkCursor::ChunkCursor(const Plan& plan, std::uint64_t chunk_bits)
    : windows_(windows_of(plan)), chunk_bits_(chunk_bits) {
  for (Range& window : windows_) window = plan.levels->ranks(window);
}

Range ChunkCursor::next() {
  expect(window_ < windows_.size(), "a message came out of order: the pass is over");
  const Range chunk = chunk_of(windows_[window_], chunk_bits_, chunk_++);
  if (chunk.end == windows_[window_].end) {
    ++window_;
    chunk_ = 0;
  }
  return chunk;
}

}  // namespace dofsp
