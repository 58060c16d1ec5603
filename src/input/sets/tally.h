#pragma once

#include <array>
#include <cstdint>

#include "input/values/answer.h"
#include "text/text.h"

namespace dofsp {

/// One party's answers, seen together, since that is what gives a blank or a cross its meaning.
class Tally {
 public:
  void add(std::string_view cell, std::size_t offset);

  [[nodiscard]] std::uint64_t count(Answer answer) const {
    return counts_.at(static_cast<std::size_t>(answer));
  }
  [[nodiscard]] std::uint64_t filled() const { return total_ - count(Answer::kBlank); }
  /// Whether at least half of the cells that are filled hold answers.
  [[nodiscard]] bool looks_like_answers() const { return 2 * count(Answer::kOther) <= filled(); }
  [[nodiscard]] bool is_all(Answer answer) const { return count(answer) == total_; }
  /// Whether every cell is true, false, 1 or 0, as a program writes them.
  [[nodiscard]] bool is_boolean() const { return booleans_ == total_; }

  /// Settles what each answer means. Under a heading that `refuses`, a yes is a refusal. Throws
  /// `InputError` for a cell that is no answer, or is in doubt.
  void settle(const Text& text, const SetOptions& options, bool refuses);
  [[nodiscard]] bool accepts(std::string_view cell) const;

 private:
  std::array<std::uint64_t, 7> counts_{};
  std::array<std::size_t, 7> first_{};
  std::uint64_t total_ = 0;
  std::uint64_t booleans_ = 0;
  std::string first_other_;
  bool refuses_ = false;
  bool x_is_yes_ = false;
};

/// A warning, which `strict` makes an error.
void doubt_set(const Text& text, std::size_t offset, const SetOptions& options,
               const std::string& message);

}  // namespace dofsp
