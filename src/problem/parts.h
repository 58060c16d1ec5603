#pragma once

#include <algorithm>
#include <future>
#include <thread>
#include <vector>

#include "problem/levels.h"

namespace dofsp {

/// How many threads are worth starting for so many items.
inline unsigned threads_for(std::uint64_t items) {
  return items < (1 << 18) ? 1 : std::clamp(std::thread::hardware_concurrency(), 1U, 8U);
}

/// Calls `work` on consecutive ranges of items, side by side, and returns its results in order.
/// Each range starts a word of bits. What the earliest range throws is thrown.
template <typename Work>
auto in_parts(std::uint64_t items, const Work& work) {
  using Made = decltype(work(Range()));
  const unsigned parts = threads_for(items);
  const auto start = [&](unsigned part) {
    return part == parts ? items : items / parts / 64 * 64 * part;
  };
  std::vector<std::future<Made>> later;
  for (unsigned part = 1; part < parts; ++part)
    later.push_back(std::async(work, Range{start(part), start(part + 1)}));
  std::vector<Made> results = {work(Range{0, start(1)})};
  for (std::future<Made>& each : later) results.push_back(each.get());
  return results;
}

}  // namespace dofsp
