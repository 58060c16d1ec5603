#pragma once

#include <cstdint>
#include <vector>

#include "algebra/bit_vector.h"
#include "dofsp/result.h"
#include "dofsp/terms.h"
#include "problem/levels.h"

namespace dofsp {

/// What the leader asks for.
struct Request {
  Operation operation = Operation::kSolve;
  std::uint64_t threshold = 0;

  /// Whether the leader may learn this count and no more.
  [[nodiscard]] bool stops_at(std::uint64_t count) const {
    return operation == Operation::kCount || count < threshold;
  }
  bool operator==(const Request&) const = default;
};

/// Where a group of items that tie lies: its level, and its key.
struct Opening {
  Range ranks;
  std::uint64_t key = 0;

  bool operator==(const Opening&) const = default;
};

/// What the leader learns, in ranks.
struct Outcome {
  struct RunnerUp {
    std::uint64_t first_rank = 0;
    BitVector common{};
    std::uint64_t key = 0;

    bool operator==(const RunnerUp&) const = default;
  };

  Status status = Status::kInfeasible;
  std::uint64_t count = 0;  ///< With the runners-up.
  std::uint64_t first_rank = 0;
  BitVector common{};     ///< Bit i stands for the rank `first_rank + i`.
  std::uint64_t key = 0;  ///< How many accept those, or the sum of their ratings.
  std::vector<RunnerUp> runners_up{};

  /// The common items of the best level, which starts at `first_rank`. There may be none.
  static Outcome optimum(std::uint64_t first_rank, BitVector common);
  /// The answer to `request` from the count alone: below the threshold, or a count.
  static Outcome counted(const Request& request, std::uint64_t count);
  /// The answer to `request` from the whole intersection.
  static Outcome from_intersection(const Request& request, const Levels& levels, BitVector common);

  /// Adds the next best group to an answer to `solve`.
  void add_group(const Opening& where, BitVector items);
  /// Calls `visit(opening, items)` for each group that is listed, best first.
  template <typename Visit>
  void for_each_group(Visit visit) const {
    if (common.size() > 0) visit(Opening{ranks(), key}, common);
    for (const RunnerUp& each : runners_up)
      visit(Opening{{each.first_rank, each.first_rank + each.common.size()}, each.key},
            each.common);
  }
  [[nodiscard]] std::vector<Opening> openings() const;

  [[nodiscard]] Range ranks() const { return {first_rank, first_rank + common.size()}; }
  /// Whether it has the form of an answer to `request`, with no group past the `top` items.
  [[nodiscard]] bool answers(const Request& request, const Levels& levels,
                             std::uint64_t top = 0) const;
  /// Whether a party with this set could be one of those that have it in common.
  [[nodiscard]] bool lies_in(const BitVector& set) const;

  bool operator==(const Outcome&) const = default;
};

}  // namespace dofsp
