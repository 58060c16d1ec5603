#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "dofsp/options.h"
#include "input/sets/tally.h"
#include "problem/scale.h"

namespace dofsp {

/// What a set says about one item.
struct Vote {
  bool accepted = true;
  std::optional<std::uint32_t> steps{};  ///< Of its rating, above the scale's least.
};

/// Reads one rating at a time. Its errors say what is wrong with a cell, and not where it is.
class RatingReader {
 public:
  /// The `delimiter` is the file's. Beside some, a point may well group thousands.
  explicit RatingReader(const SetOptions& options, char delimiter = ',');

  static bool is_number(std::string_view cell);
  /// A number on the scale.
  Vote from_number(std::string_view cell);
  /// The same, or else a no or a gap, which rejects.
  Vote among_numbers(std::string_view cell);
  /// Yes is 2, and maybe is 1. The cell is one of a settled tally's.
  [[nodiscard]] Vote from_answer(std::string_view cell, const Tally& tally) const;
  /// Warns that answers are scored on a scale that was not made for them, if that is so.
  void doubt_answers(const Text& text, std::size_t offset) const;
  /// Either, with no other cell to go by.
  Vote from_word_or_number(std::string_view cell);
  /// A cell, for a message.
  [[nodiscard]] std::string shown(std::string_view cell) const;

 private:
  [[nodiscard]] bool may_be_grouped(std::string_view number) const;

  const SetOptions& options_;
  Scale scale_;
  char delimiter_;
  std::optional<std::string> symbol_;
};

inline bool is_rated(const SetOptions& options) { return !options.ratings.column.empty(); }

/// Refuses a set that has no ratings, where the question needs them.
[[noreturn]] void refuse_unrated(const std::string& source, const SetOptions& options,
                                 std::string_view more = {});

}  // namespace dofsp
