#include "input/sets/poll_reader.h"

#include <algorithm>

#include "input/sets/poll_row.h"
#include "input/sets/slots.h"
#include "input/sets/tally.h"
#include "text/unicode.h"
#include "text/words.h"

namespace dofsp {
namespace {

constexpr std::size_t kHeaderRows = 10;  // with any titles

PollRow copy_of(const RowReader& row) {
  PollRow copy{row.offset(), {}};
  std::string scratch;
  for (const std::string_view field : row.fields())
    copy.cells.emplace_back(normalize(field, scratch));
  return copy;
}

// A form writes "Question [option]". Other tools put the month and the day in rows above the time,
// once for a run of columns.
std::vector<std::string> headings_of(std::span<const PollRow> rows, bool in_brackets,
                                     bool with_commas) {
  std::vector<std::string> headings(rows.back().cells.size());
  for (const PollRow& row : rows) {
    std::string_view carried;
    for (std::size_t column = 0; column < headings.size(); ++column) {
      std::string_view cell = row.at(column);
      if (in_brackets && cell.ends_with(']'))
        cell = trim(cell.substr(0, cell.size() - 1).substr(cell.find('[') + 1));
      if (!cell.empty() || &row == &rows.back()) carried = cell;
      headings[column] += (headings[column].empty() ? ""
                           : with_commas            ? ","
                                                    : " ") +
                          (with_commas ? csv_field(carried) : std::string(carried));
    }
  }
  return headings;
}

class Poll {
 public:
  Poll(const RankedItems& catalog, const Text& text, const SetOptions& options)
      : catalog_(catalog), text_(text), options_(options) {}

  // Whether the last of `above` ends the header, and `first` is a person's row.
  bool starts_at(std::span<const PollRow> above, const PollRow& first) {
    const std::size_t parts = catalog_.item_columns().size();
    for (std::size_t depth = 1; depth <= std::min<std::size_t>(3, above.size()); ++depth) {
      if (try_headings(headings_of(above.last(depth), false, parts > 1 && depth == parts), first))
        return true;
    }
    if (try_headings(headings_of(above.last(1), true, false), first)) return true;
    // "March 2027" over "Mon 1" over "9:00"
    return above.size() >= 3 &&
           try_headings(headings_of(std::vector{above.end()[-2], above.end()[-3], above.back()},
                                    false, false),
                        first);
  }

  Listing read(RowReader& reader, char delimiter, const PollRow& header) const {
    return read_poll_row(catalog_, text_, delimiter, options_, columns_, header,
                         choose_person(reader));
  }

 private:
  bool try_headings(std::vector<std::string> headings, const PollRow& first) {
    columns_.options.clear();
    Tally below;
    for (std::size_t column = 0; column < headings.size(); ++column) {
      if (headings[column].empty() ||
          !(may_be_item(catalog_.find_one(headings[column], options_.dates)) ||
            (has_slots_ && window_in(headings[column], options_.dates))))
        continue;
      if (is_item(catalog_.find_one(first.at(column)))) return false;
      columns_.options.insert(column);
      below.add(first.at(column), first.offset);
    }
    columns_.headings = std::move(headings);
    return columns_.options.size() >= 2 &&
           (below.looks_like_answers() || columns_.has_numbers(first, options_));
  }

  PollRow choose_person(RowReader& reader) const {
    std::vector<PollRow> people;
    const std::size_t first_offset = reader.offset();
    do {
      PollRow row = copy_of(reader);
      const bool sums =
          !columns_.options.contains(0) &&
          is_among(plain_form(row.at(0)), "count|total|totals|sum|summe|anzahl|gesamt|somme");
      const auto is_named = [&](const std::string& cell) {
        return same_name(cell, options_.answers);
      };
      if (!sums && (options_.answers.empty() || std::ranges::any_of(row.cells, is_named)))
        people.push_back(std::move(row));
    } while (people.size() < 2 && reader.next());
    if (people.size() == 1) return people.front();
    if (people.empty())
      text_.fail(first_offset,
                 "no row of this poll has the name that --set-answers gives; check it");
    text_.fail(people[1].offset,
               options_.answers.empty()
                   ? "this poll has several people's answers; name this party's row with "
                     "--set-answers, or delete the others"
                   : "a second row has the name that --set-answers gives; delete one");
  }

  const RankedItems& catalog_;
  const Text& text_;
  const SetOptions& options_;
  bool has_slots_ = has_slots(catalog_);
  PollColumns columns_;
};

}  // namespace

std::optional<Listing> read_poll(const RankedItems& catalog, const Text& text, const Table& table,
                                 const SetOptions& options) {
  if (options.answers == "none" || table.splitter == kNoDelimiter) return std::nullopt;
  Poll poll(catalog, text, options);
  std::vector<PollRow> above;
  RowReader reader(text, table.splitter, table.start);
  for (bool found = false; !found;) {
    try {
      if (above.size() == kHeaderRows || !reader.next()) return std::nullopt;
    } catch (const InputError&) {
      return std::nullopt;  // It may be a list whose items hold quotes.
    }
    PollRow row = copy_of(reader);
    found = !above.empty() && poll.starts_at(above, row);
    if (!found) above.push_back(std::move(row));
  }
  return poll.read(reader, table.splitter, above.back());
}

}  // namespace dofsp
