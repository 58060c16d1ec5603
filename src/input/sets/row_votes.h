#pragma once

#include <optional>

#include "input/sets/answer_column.h"
#include "input/sets/rating.h"

namespace dofsp {

/// What each row of a set's table says of its item, by its columns of answers and of ratings.
/// Every function throws `InputError`.
class RowVotes {
 public:
  RowVotes(const RankedItems& catalog, SetRows rows, const SetOptions& options);

  [[nodiscard]] bool has_answers() const { return answers_ || rows_.rating_column; }
  Vote of(const RowReader& row);

 private:
  void survey_ratings();
  [[nodiscard]] bool is_footer(const RowReader& row) const;
  Vote rating_in(const RowReader& row);

  const RankedItems& catalog_;
  SetRows rows_;
  const SetOptions& options_;
  RatingReader ratings_;
  std::optional<AnswerColumn> answers_;
  std::optional<Tally> words_;           // if the ratings are answers, and not numbers
  std::optional<std::size_t> nameless_;  // where a rating with no item was, since the last item
  bool warned_ = false;
};

}  // namespace dofsp
