#include "problem/ranking.h"

#include <hwy/contrib/sort/vqsort.h>
#include <hwy/targets.h>

#include <algorithm>
#include <bit>
#include <tuple>
#include <utility>

namespace dofsp {
namespace {

constexpr std::uint64_t kSign = std::uint64_t{1} << 63;

void sort_entries(SortEntry* entries, std::uint64_t size) {
  // Highway's sort aborts on a processor for which it has no vector code.
  if ((hwy::SupportedTargets() & ~(HWY_SCALAR | HWY_EMU128)) == 0) {
    std::sort(entries, entries + size, [](const SortEntry& a, const SortEntry& b) {
      return std::tie(a.key, a.item) < std::tie(b.key, b.item);
    });
    return;
  }
  const hwy::Sorter sort;
  sort(reinterpret_cast<hwy::uint128_t*>(entries), size, hwy::SortAscending());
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
  for (std::uint64_t i = 0; i < items; ++i) entries[i].key ^= flip;
  sort_entries(entries.data(), items);

  std::vector<std::uint32_t> starts;
  reserve_large(starts, items);
  reserve_large(order_, items);
  for (Range run; run.end < items; run.begin = run.end) {
    const std::uint64_t best = entries[run.begin].key;
    std::uint64_t last = best;
    for (++run.end; run.end < items; ++run.end) {
      const std::uint64_t key = entries[run.end].key;
      if (key != last && !(ties.close && ties.close(best ^ flip, key ^ flip))) break;
      last = key;
    }
    starts.push_back(static_cast<std::uint32_t>(run.begin));
    if (ties.compare && run.size() > 1) split_run(entries.data(), run, flip ? -1 : 1, ties, starts);
    for (std::uint64_t rank = run.begin; rank < run.end; ++rank) {
      order_.push_back(static_cast<std::uint32_t>(entries[rank].item));
    }
    // Rounding must not decide the order inside a level: it may differ between machines.
    if (last != best) std::sort(order_.data() + run.begin, order_.data() + run.end);
  }
  entries = {};
  levels_ = Levels(items, std::move(starts));
  if (std::ranges::is_sorted(order_)) order_ = std::vector<std::uint32_t>();
}

BitVector Ranking::to_rank_order(BitVector items) const {
  if (order_.empty()) return items;
  std::vector<std::uint64_t> words(ceil_div(order_.size(), 64));
  for (std::size_t word = 0; word < words.size(); ++word) {
    const std::size_t count = std::min<std::size_t>(64, order_.size() - 64 * word);
    std::uint64_t bits = 0;
    for (std::size_t i = 0; i < count; ++i) {
      bits |= std::uint64_t{items.test(order_[64 * word + i])} << i;
    }
    words[word] = bits;
  }
  return {std::move(words), order_.size()};
}

}  // namespace dofsp
