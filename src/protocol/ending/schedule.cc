#include "protocol/ending/schedule.h"

#include <algorithm>

namespace dofsp {

bool can_be_brisk(const Plan& plan) { return plan.seeded && !plan.layout.uses_symbols(); }

void make_brisk(Plan& plan) {
  Tuning& tuning = plan.tuning;
  plan.brisk = true;
  if (plan.layout.scheme() == Scheme::kPair) {
    // Its first window already has 4 MB, and each one costs four rounds.
    tuning.window_growth = 16;
    tuning.largest_window = 64 * tuning.first_window;
  } else {
    // A few megabytes on a link, which at 1 Gbit/s take no longer than a slow round.
    const std::uint64_t vectors = plan.circuit ? plan.circuit->products + 1 : 4;
    tuning.first_window = std::max(tuning.first_window, 64 * tuning.first_window / vectors);
  }
  tuning.slab_bits *= 2;
  // The holders swap under `chunk_bits / 2` bytes for a chunk, and must never both have full
  // queues.
  tuning.chunks_in_flight =
      std::min(2 * tuning.chunks_in_flight, kMostQueuedBytes / (tuning.chunk_bits / 2));
  tuning.batches_in_flight *= 8;
  // Two rounds then search 2^24 levels. A shortlist would pay for the width with every group.
  while (plan.most_groups() == 1 && tuning.fan_out < 4096 &&
         tuning.fan_out * tuning.fan_out < plan.levels->count())
    tuning.fan_out *= 2;
}

std::vector<Range> windows_of(const Plan& plan) {
  const Levels& levels = *plan.levels;
  if (plan.operation() != Operation::kSolve || plan.key_bits() > 0) return {{0, levels.count()}};
  std::vector<Range> windows;
  Range window;
  for (std::uint64_t size = plan.tuning.first_window; window.end < levels.count();
       size = std::min(size * plan.tuning.window_growth, plan.tuning.largest_window)) {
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

std::vector<std::uint64_t> ends_of(const Plan& plan, std::span<const std::uint64_t> cuts,
                                   std::uint64_t first) {
  std::vector<std::uint64_t> ends;
  ends.reserve(cuts.size());
  for (const std::uint64_t cut : cuts) ends.push_back(plan.levels->start(cut) - first);
  return ends;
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
