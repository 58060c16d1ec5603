#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "algebra/bit_vector.h"
#include "dofsp/question.h"
#include "dofsp/terms.h"
#include "problem/scale.h"

namespace dofsp {

/// A question, checked, and in one form for all the ways to put it.
struct Criteria {
  std::uint64_t top = 0;
  std::size_t quorum = 0;               ///< 0 where none is given, or it changes nothing.
  std::vector<std::size_t> required{};  ///< Ascending.
  Preference prefer = Preference::kScore;
  Scale scale{};

  /// Throws `InputError`.
  static Criteria of(const Question& question, std::size_t parties);

  [[nodiscard]] bool sums() const {
    return prefer == Preference::kHighestTotal || prefer == Preference::kLowestTotal;
  }
  /// Whether it takes more than ANDing the sets.
  [[nodiscard]] bool adds() const { return quorum > 0 || prefer != Preference::kScore; }
  /// What is left of it in an operation.
  [[nodiscard]] Criteria in(Operation operation) const;
  /// How many of the parties that answered must accept an item.
  [[nodiscard]] std::size_t needed(std::size_t answered) const;
  /// Whether a result can hold only what this party accepts.
  [[nodiscard]] bool must_accept(std::size_t party) const;

  /// A party's input is planes of a bit an item: its set, and then each bit of its ratings.
  [[nodiscard]] unsigned planes() const;
  /// The highest rating, as the circuit counts them.
  [[nodiscard]] std::uint64_t top_rating() const;
  /// `set` is in rank order.
  [[nodiscard]] BitVector rated_input(const BitVector& set, const Rated& rated) const;
  /// A group's key as users read it. Empty if nothing but the score ranks.
  [[nodiscard]] std::string total(std::uint64_t key, std::size_t answered) const;

  bool operator==(const Criteria&) const = default;
};

/// A rating is `base` and a number of `unit`s. Where a party may reject an item, it must add its
/// whole rating or nothing, so the base is 0.
struct RatingUnits {
  std::int64_t base, unit;

  explicit RatingUnits(const Criteria& criteria);
  [[nodiscard]] std::uint64_t count(std::int64_t rating) const {
    return static_cast<std::uint64_t>((rating - base) / unit);
  }
};

/// Where a plane starts in a party's input. Each starts on a word.
constexpr std::uint64_t plane_start(std::uint64_t items, unsigned plane) {
  return ceil_div(items, 64) * 64 * plane;
}
constexpr std::uint64_t input_bits(std::uint64_t items, unsigned planes) {
  return plane_start(items, planes - 1) + items;
}

}  // namespace dofsp
