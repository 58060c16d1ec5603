#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "algebra/bit_vector.h"
#include "algebra/large_buffer.h"
#include "dofsp/options.h"
#include "problem/levels.h"

namespace dofsp {

/// An item with a key that sorts as its score does. The layout is that of a 128-bit integer.
struct alignas(16) SortEntry {
  std::uint64_t item;
  std::uint64_t key;
};

/// Keys that sort as doubles do, with -0 equal to 0, and the way back.
std::uint64_t key_of(double value);
double value_of(std::uint64_t key);

/// The order of a catalog's items, best first. Items of one level keep their catalog order.
class Ranking {
 public:
  static constexpr std::uint64_t kMostTieGap = 1024;
  /// Settles what keys cannot. Either function may be empty. Threads call `close` at once.
  struct Ties {
    /// Compares two items with equal keys: negative if the first has the lower score.
    std::function<int(std::uint64_t item, std::uint64_t other)> compare{};
    /// Whether two different keys still tie. A level takes what ties with its best key.
    /// It is asked only of keys within `kMostTieGap` of each other.
    std::function<bool(std::uint64_t key, std::uint64_t other)> close{};
  };

  /// Earlier items are better.
  explicit Ranking(std::uint64_t items = 0) : levels_(items) {}
  /// Ranks the first `items` entries, which name each item once.
  Ranking(LargeBuffer<SortEntry> entries, std::uint64_t items, Goal goal, const Ties& ties);

  [[nodiscard]] const Levels& levels() const { return levels_; }
  [[nodiscard]] std::uint64_t item_at(std::uint64_t rank) const {
    return order_.empty() ? rank : order_[rank];
  }
  /// Empty when the rank is the item's index.
  [[nodiscard]] const std::vector<std::uint32_t>& order() const { return order_; }
  /// Rearranges a set from catalog order into rank order.
  [[nodiscard]] BitVector to_rank_order(BitVector items) const;

 private:
  Levels levels_;
  std::vector<std::uint32_t> order_;
};

}  // namespace dofsp
