#include "problem/ranking.h"

#include <hwy/contrib/sort/vqsort.h>
#include <hwy/targets.h>

#include <algorithm>
#include <bit>
#include <span>
#include <utility>

#include "problem/parts.h"

namespace dofsp {
namespace {

constexpr std::uint64_t kSign = std::uint64_t{1} << 63;

bool precedes(const SortEntry& a, const SortEntry& b) {
  __extension__ using Wide = unsigned __int128;
  return (Wide{a.key} << 64 | a.item) < (Wide{b.key} << 64 | b.item);
}

// Moves about the better half to the front, with no branch to mispredict, and returns its size.
std::uint64_t halve(SortEntry* entries, std::uint64_t size) {
  std::vector<SortEntry> sample(1023);
  // Steps of a prime keep clear of a grid's own periods.
  for (std::uint64_t i = 0; i < sample.size(); ++i) sample[i] = entries[i * 2654435761 % size];
  std::ranges::sort(sample, precedes);
  const SortEntry middle = sample[sample.size() / 2];
  std::uint64_t better = 0;
  for (std::uint64_t i = 0; i < size; ++i) {
    const SortEntry entry = std::exchange(entries[i], entries[better]);
    entries[better] = entry;
    better += precedes(entry, middle) ? 1U : 0U;
  }
  return better;
}

void sort_entries(SortEntry* entries, std::uint64_t size, unsigned threads) {
  if (std::is_sorted(entries, entries + size, precedes)) return;
  if (threads > 1) {
    const std::uint64_t half = halve(entries, size);
    std::future<void> first = std::async(sort_entries, entries, half, threads / 2);
    sort_entries(entries + half, size - half, threads / 2);
    first.get();
  } else if ((hwy::SupportedTargets() & ~(HWY_SCALAR | HWY_EMU128)) == 0) {
    // Highway's sort aborts on a processor for which it has no vector code.
    std::sort(entries, entries + size, precedes);
  } else {
    const hwy::Sorter sort;
    sort(reinterpret_cast<hwy::uint128_t*>(entries), size, hwy::SortAscending());
  }
}

// Splits a run of equal keys into levels by their exact scores.
void split_run(SortEntry* entries, Range run, int direction, const Ranking::Ties& ties,
               std::vector<std::uint32_t>& starts) {
  const auto before = [&](const SortEntry& a, const SortEntry& b) {
    return direction * ties.compare(a.item, b.item) < 0;
  };
  if (!std::is_sorted(entries + run.begin, entries + run.end, before)) {
    std::stable_sort(entries + run.begin, entries + run.end, before);
  }
  for (std::uint64_t rank = run.begin + 1; rank < run.end; ++rank) {
    if (before(entries[rank - 1], entries[rank]))
      starts.push_back(static_cast<std::uint32_t>(rank));
  }
}

// Fills in the order of these sorted entries, and appends where their levels start.
void find_levels(SortEntry* entries, Range ranks, std::uint64_t flip, const Ranking::Ties& ties,
                 std::uint32_t* order, std::vector<std::uint32_t>& starts) {
  for (Range run{ranks.begin, ranks.begin}; run.end < ranks.end; run.begin = run.end) {
    const std::uint64_t best = entries[run.begin].key;
    std::uint64_t last = best;
    for (++run.end; run.end < ranks.end; ++run.end) {
      const std::uint64_t key = entries[run.end].key;
      if (key != last && !(key - best <= Ranking::kMostTieGap && ties.close &&
                           ties.close(best ^ flip, key ^ flip)))
        break;
      last = key;
    }
    starts.push_back(static_cast<std::uint32_t>(run.begin));
    if (ties.compare && run.size() > 1) split_run(entries, run, flip ? -1 : 1, ties, starts);
    for (std::uint64_t rank = run.begin; rank < run.end; ++rank)
      order[rank] = static_cast<std::uint32_t>(entries[rank].item);
    // Rounding must not decide the order inside a level: it may differ between machines.
    if (last != best) std::sort(order + run.begin, order + run.end);
  }
}

}  // namespace

std::uint64_t key_of(double value) {
  const auto bits = std::bit_cast<std::uint64_t>(value == 0 ? 0.0 : value);
  return (bits & kSign) != 0 ? ~bits : bits | kSign;
}

double value_of(std::uint64_t key) {
  return std::bit_cast<double>((key & kSign) != 0 ? key ^ kSign : ~key);
}

Ranking::Ranking(LargeBuffer<SortEntry> entries, std::uint64_t items, Goal goal, const Ties& ties) {
  const std::uint64_t flip = goal == Goal::kMaximize ? ~std::uint64_t{0} : 0;
  for (std::uint64_t i = 0; flip != 0 && i < items; ++i) entries[i].key ^= flip;
  // Its pages come while the sort has a core to spare.
  std::future<void> room =
      std::async(threads_for(items) > 1 ? std::launch::async : std::launch::deferred, [&] {
        reserve_large(order_, items);
        order_.resize(items);
      });
  sort_entries(entries.data(), items, threads_for(items));
  room.get();
  // No level spans such a gap, so each part may start at one.
  const auto next_gap = [&](std::uint64_t rank) {
    while (rank > 0 && rank < items && entries[rank].key - entries[rank - 1].key <= kMostTieGap)
      ++rank;
    return rank;
  };
  const std::vector<Range> parts =
      ties.compare ? std::vector{Range{0, items}} : in_parts(items, [&](Range part) {
        return Range{next_gap(part.begin), next_gap(part.end)};
      });
  std::vector<std::uint32_t> starts;
  reserve_large(starts, items);
  std::vector<std::future<std::vector<std::uint32_t>>> later;
  for (const Range part : std::span(parts).subspan(1)) {
    later.push_back(std::async([&, part] {
      std::vector<std::uint32_t> own;
      reserve_large(own, part.size());
      find_levels(entries.data(), part, flip, ties, order_.data(), own);
      return own;
    }));
  }
  find_levels(entries.data(), parts.front(), flip, ties, order_.data(), starts);
  for (auto& each : later) {
    const std::vector<std::uint32_t> own = each.get();
    starts.insert(starts.end(), own.begin(), own.end());
  }
  entries = {};
  levels_ = Levels(items, std::move(starts));
  if (std::ranges::is_sorted(order_)) order_ = std::vector<std::uint32_t>();
}

BitVector Ranking::to_rank_order(BitVector items) const {
  if (order_.empty()) return items;
  std::vector<std::uint64_t> words(ceil_div(order_.size(), 64));
  in_parts(order_.size(), [&](Range part) {
    for (std::uint64_t rank = part.begin; rank < part.end; rank += 64) {
      const std::uint64_t count = std::min<std::uint64_t>(64, part.end - rank);
      std::uint64_t bits = 0;
      for (std::size_t i = 0; i < count; ++i)
        bits |= std::uint64_t{items.test(order_[rank + i])} << i;
      words[rank / 64] = bits;
    }
    return part;
  });
  return {std::move(words), order_.size()};
}

}  // namespace dofsp
