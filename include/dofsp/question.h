#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

namespace dofsp {

/// What ranks items ahead of the public score, which then breaks ties.
enum class Preference { kScore, kMost, kHighestTotal, kLowestTotal };

/// The private numbers that a party gives to the items that it accepts.
struct Ratings {
  std::string column{};  ///< Of each set, which is a table.
  /// "MIN:MAX" or "MIN:MAX:STEP". With none, the column holds answers: yes is 2, and maybe is 1.
  std::string scale{};

  bool operator==(const Ratings&) const = default;
};

/// What a group asks. By default, for the best items that every party accepts. `top` and `prefer`
/// bear on `solve` alone.
struct Question {
  std::uint64_t top = 0;  ///< So many items, best first, with any that tie with the last.
  /// How many parties must accept an item. By default all, or one under `Preference::kMost`.
  std::size_t quorum = 0;
  std::vector<std::size_t> require{};  ///< Parties that must be among them, by index.
  Preference prefer = Preference::kScore;
  Ratings ratings{};  ///< For a total. Read each set with these too.

  bool operator==(const Question&) const = default;
};

}  // namespace dofsp
