#include "input/sets/poll_reader.h"

#include <algorithm>
#include <set>

#include "input/sets/matcher.h"
#include "input/sets/slots.h"
#include "input/sets/tally.h"
#include "text/unicode.h"
#include "text/words.h"

namespace dofsp {
namespace {

constexpr std::size_t kHeaderRows = 10;  // with any titles

struct PollRow {
  std::size_t offset;
  std::vector<std::string> cells;

  [[nodiscard]] std::string_view at(std::size_t column) const {
    return column < cells.size() ? cells[column] : std::string_view();
  }
};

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
  Poll(const RankedItems& catalog, const Text& text, char delimiter, const SetOptions& options)
      : catalog_(catalog), text_(text), options_(options), ratings_(options, delimiter) {}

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

  Listing read(RowReader& reader, const PollRow& header) {
    const PollRow person = choose_person(reader);
    Tally tally;
    for (const std::size_t column : options_at_) tally.add(person.at(column), person.offset);
    // The question, or the row's name, may ask for the options that do not suit.
    const std::string_view first = header.at(*options_at_.begin());
    const Heading question =
        read_heading(first.ends_with(']') ? first.substr(0, first.find('[')) : "");
    const bool refuses =
        question == Heading::kRefuses ||
        (!options_at_.contains(0) && read_heading(person.at(0)) == Heading::kRefuses);
    if (question == Heading::kUnclear && !refuses && !options_.except)
      doubt_set(text_, header.offset, options_,
                "taking a yes to this question as accepting; if it refuses, give --set-except");
    if (refuses && options_.except)
      text_.fail(header.offset, "this poll says itself what is refused; drop --set-except");
    if (has_numbers(person) && !refuses) return read_numbers(person, header);
    tally.settle(text_, options_, refuses);
    if (is_rated(options_)) ratings_.doubt_answers(text_, person.offset);
    Matcher matcher(catalog_, text_, options_);
    matcher.had_header();
    // An option that the catalog lacks still gets its warning.
    for (std::size_t column = 0; column < headings_.size(); ++column) {
      const bool accepted = tally.accepts(person.at(column));
      if (options_at_.contains(column) || (accepted && column > 0 && !refuses))
        matcher.add(
            headings_[column], header.offset,
            is_rated(options_)
                ? in_row(person, [&] { return ratings_.from_answer(person.at(column), tally); })
                : Vote{accepted});
    }
    tell(options_.report, Severity::kNote,
         text_.where(person.offset) + ": reading this row as a poll's " +
             (refuses ? "refusals" : "answers"));
    return matcher.finish();
  }

 private:
  // Without a scale, 0 and 1 are answers.
  [[nodiscard]] bool has_numbers(const PollRow& row) const {
    return !options_.ratings.scale.empty() &&
           std::ranges::any_of(options_at_, [&](std::size_t column) {
             return RatingReader::is_number(row.at(column));
           });
  }

  template <typename Read>
  Vote in_row(const PollRow& person, Read read) const {
    try {
      return read();
    } catch (const InputError& error) {
      text_.fail(person.offset, error.what());
    }
  }

  Listing read_numbers(const PollRow& person, const PollRow& header) {
    Matcher matcher(catalog_, text_, options_);
    matcher.had_header();
    bool unrated = false;
    for (std::size_t column = 0; column < headings_.size(); ++column) {
      const std::string_view cell = person.at(column);
      if (options_at_.contains(column)) {
        const Vote vote = in_row(person, [&] { return ratings_.among_numbers(cell); });
        matcher.add(headings_[column], header.offset, vote);
        unrated = unrated || (!vote.accepted && read_answer(cell) != Answer::kNo);
      } else if (column > *options_at_.begin() && RatingReader::is_number(cell)) {
        matcher.add(headings_[column], header.offset, {false});
      }
    }
    if (unrated)
      doubt_set(text_, person.offset, options_,
                "taking an item with no rating as not accepted; to be sure, write no");
    tell(options_.report, Severity::kNote,
         text_.where(person.offset) + ": reading this row as a poll's ratings");
    return matcher.finish();
  }

  bool try_headings(std::vector<std::string> headings, const PollRow& first) {
    options_at_.clear();
    Tally below;
    for (std::size_t column = 0; column < headings.size(); ++column) {
      if (headings[column].empty() ||
          !(may_be_item(catalog_.find_one(headings[column], options_.dates)) ||
            (has_slots_ && window_in(headings[column], options_.dates))))
        continue;
      if (is_item(catalog_.find_one(first.at(column)))) return false;
      options_at_.insert(column);
      below.add(first.at(column), first.offset);
    }
    headings_ = std::move(headings);
    return options_at_.size() >= 2 && (below.looks_like_answers() || has_numbers(first));
  }

  PollRow choose_person(RowReader& reader) const {
    std::vector<PollRow> people;
    const std::size_t first_offset = reader.offset();
    do {
      PollRow row = copy_of(reader);
      const bool sums =
          !options_at_.contains(0) &&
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
  RatingReader ratings_;
  bool has_slots_ = has_slots(catalog_);
  std::vector<std::string> headings_;
  std::set<std::size_t> options_at_;
};

}  // namespace

std::optional<Listing> read_poll(const RankedItems& catalog, const Text& text, const Table& table,
                                 const SetOptions& options) {
  if (options.answers == "none" || table.splitter == kNoDelimiter) return std::nullopt;
  Poll poll(catalog, text, table.splitter, options);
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
  return poll.read(reader, above.back());
}

}  // namespace dofsp
