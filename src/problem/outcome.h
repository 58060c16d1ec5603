#pragma once

#include <cstdint>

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

/// What the leader learns, in ranks.
struct Outcome {
  Status status = Status::kInfeasible;
  std::uint64_t count = 0;
  std::uint64_t first_rank = 0;
  BitVector common{};  ///< Bit i stands for the rank `first_rank + i`.

  /// The common items of the best level, which starts at `first_rank`. There may be none.
  static Outcome optimum(std::uint64_t first_rank, BitVector common);
  /// The answer to `request` from the count alone: below the threshold, or a count.
  static Outcome counted(const Request& request, std::uint64_t count);
  /// The answer to `request` from the whole intersection.
  static Outcome from_intersection(const Request& request, const Levels& levels, BitVector common);

  [[nodiscard]] Range ranks() const { return {first_rank, first_rank + common.size()}; }
  /// Whether it has the form of an answer to `request`.
  [[nodiscard]] bool answers(const Request& request, const Levels& levels) const;
  /// Whether a party with this set could be one of those that have it in common.
  [[nodiscard]] bool lies_in(const BitVector& set) const;

  bool operator==(const Outcome&) const = default;
};

}  // namespace dofsp
