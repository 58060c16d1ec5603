#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "protocol/core/plan.h"

/// The public schedule of windows, chunks and tests. It depends on the catalog alone.
namespace dofsp {

/// The brisk schedule spends bytes and memory to save rounds. A run over a network takes it if all
/// its nodes know it. Pads are laid out for the first schedule, and so keep to that.
bool can_be_brisk(const Plan& plan);
void make_brisk(Plan& plan);

/// The windows, as ranges of levels. They grow in size for `solve`. A key and the other
/// endings need the whole catalog, so they have one.
std::vector<Range> windows_of(const Plan& plan);

/// Cuts a range of levels into at most `fan_out` parts, and returns where each part ends.
std::vector<std::uint64_t> cuts_of(Range levels, std::uint64_t fan_out);

/// Those cuts as ranks, counted from `first`.
std::vector<std::uint64_t> ends_of(const Plan& plan, std::span<const std::uint64_t> cuts,
                                   std::uint64_t first);

/// The most bytes that the groups of one `solve` take, at a bit for each item of their levels.
std::uint64_t most_group_bytes(const Plan& plan);

/// The `index`th piece of `whole`, in pieces of `size`.
inline Range chunk_of(Range whole, std::uint64_t size, std::uint64_t index) {
  const std::uint64_t begin = whole.begin + index * size;
  return {begin, whole.end - begin < size ? whole.end : begin + size};
}

/// Walks through the chunks of all windows, so that a node knows which one is due.
class ChunkCursor {
 public:
  ChunkCursor(const Plan& plan, std::uint64_t chunk_bits);
  /// The ranks of the next chunk. Throws `ProtocolError` after the last.
  Range next();

 private:
  std::vector<Range> windows_;  // in ranks
  std::uint64_t chunk_bits_;
  std::size_t window_ = 0;
  std::uint64_t chunk_ = 0;
};

}  // namespace dofsp
