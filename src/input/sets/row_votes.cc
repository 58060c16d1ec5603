#include "input/sets/row_votes.h"

#include <algorithm>
#include <utility>

#include "input/tables/margins.h"
#include "input/values/amount.h"
#include "text/unicode.h"

namespace dofsp {

RowVotes::RowVotes(const RankedItems& catalog, SetRows rows, const SetOptions& options)
    : catalog_(catalog),
      rows_(std::move(rows)),
      options_(options),
      ratings_(options, rows_.table.delimiter) {
  const Table& table = rows_.table;
  if (is_rated(options)) {
    if (rows_.has_header) rows_.rating_column = table.find(rows_.text, options.ratings.column);
    if (!rows_.rating_column && rows_.has_header && options.quote_items && table.header.size() > 1)
      refuse_unrated(rows_.text.name, options, "; this one has " + table.listing());
    if (!rows_.rating_column || std::ranges::count(rows_.item_columns, *rows_.rating_column) > 0)
      refuse_unrated(rows_.text.name, options);
    survey_ratings();
    if (!options.answers.empty() && table.find(rows_.text, options.answers) == rows_.rating_column)
      return;
  }
  if (table.header.size() > rows_.item_columns.size())
    answers_ = find_answers(catalog, rows_, options);
}

// A row of totals, or the header again, holds no rating.
bool RowVotes::is_footer(const RowReader& row) const {
  std::string scratch;
  const std::string_view name = item_in(row, rows_.item_columns, scratch);
  return name.empty() || ((may_be_total(name) || rows_.table.repeats_header(row)) &&
                          !may_be_item(catalog_.find_one(name)));
}

void RowVotes::survey_ratings() {
  Tally tally;
  for (RowReader row(rows_.text, rows_.table.delimiter, rows_.from); row.next();) {
    if (is_footer(row)) continue;
    const std::string_view cell = row.field(*rows_.rating_column);
    if (RatingReader::is_number(cell)) return;
    tally.add(cell, row.offset());
  }
  if (tally.count(Answer::kOther) > 0) return;
  tally.settle(rows_.text, options_, read_heading(options_.ratings.column) == Heading::kRefuses);
  if (tally.filled() > tally.count(Answer::kNo))
    ratings_.doubt_answers(rows_.text, rows_.table.header_offset);
  words_ = tally;
}

Vote RowVotes::rating_in(const RowReader& row) {
  const std::string_view cell = trim(row.field(*rows_.rating_column));
  const Vote vote = words_ ? ratings_.from_answer(cell, *words_) : ratings_.among_numbers(cell);
  if (!vote.accepted && answers_)
    throw InputError("this row is accepted, and has no rating; give it one");
  return vote;
}

Vote RowVotes::of(const RowReader& row) {
  const bool accepted = !answers_ || answers_->accepts(row);
  if (!accepted || !rows_.rating_column) return {accepted};
  if (is_footer(row)) {
    if (std::string scratch; item_in(row, rows_.item_columns, scratch).empty() &&
                             RatingReader::is_number(row.field(*rows_.rating_column)))
      nameless_ = row.offset();
    return {false};
  }
  // As the last row it would be a sum.
  if (const auto offset = std::exchange(nameless_, std::nullopt))
    doubt_set(rows_.text, *offset, options_,
              "ignoring this rating, since its row names no item; add the name");
  Vote vote;
  try {
    vote = rating_in(row);
  } catch (const InputError& error) {
    rows_.text.fail(row.offset(), error.what());
  }
  if (!vote.accepted && !words_ && read_answer(row.field(*rows_.rating_column)) != Answer::kNo &&
      !std::exchange(warned_, true))
    doubt_set(rows_.text, row.offset(), options_,
              "taking a row with no rating, like this one, as not accepted; to be sure, write no");
  return vote;
}

}  // namespace dofsp
