#include "input/sets/poll_row.h"

#include <algorithm>

#include "input/sets/tally.h"
#include "text/words.h"

namespace dofsp {
namespace {

struct PersonReader {
  void check_width(bool numbers) const {
    for (std::size_t column = columns.headings.size(); column < person.cells.size(); ++column) {
      // Among numbers, a decimal comma may have pushed a blank along.
      if (person.cells[column].empty() && !numbers) continue;
      text.fail(person.offset,
                "this row has more fields than the poll has headings; put quotes round any field "
                "that holds the delimiter");
    }
  }

  // The question, or the row's name, may ask for the options that do not suit.
  [[nodiscard]] bool lists_refusals() const {
    const std::string_view first = header.at(*columns.options.begin());
    const Heading question =
        read_heading(first.ends_with(']') ? first.substr(0, first.find('[')) : "");
    const bool refuses =
        question == Heading::kRefuses ||
        (!columns.options.contains(0) && read_heading(person.at(0)) == Heading::kRefuses);
    if (refuses && question != Heading::kRefuses && !columns.headings[0].empty() &&
        may_be_option(0) && is_among(plain_form(person.at(0)), "no|n|nein|non|nee|nej|false"))
      text.fail(header.offset,
                "the first column could name the row, or be an option that the catalog lacks; head "
                "it 'name', or correct it");
    if (question == Heading::kUnclear && !refuses && !options.except)
      doubt_set(text, header.offset, options,
                "taking a yes to this question as accepting; if it refuses, give --set-except");
    if (refuses && options.except)
      text.fail(header.offset, "this poll says itself what is refused; drop --set-except");
    return refuses;
  }

  // An option that the catalog lacks still gets its warning. Before the options, though, a name or
  // a row's number can look like an answer.
  [[nodiscard]] bool may_be_option(std::size_t column) const {
    return column > *columns.options.begin() ||
           !is_among(plain_form(columns.headings[column]),
                     "name|who|person|participant|id|#|no|no.|nr|nr.|row|index");
  }

  template <typename Read>
  [[nodiscard]] Vote in_row(Read read) const {
    try {
      return read();
    } catch (const InputError& error) {
      text.fail(person.offset, error.what());
    }
  }

  void read_answers(bool refuses, Matcher& matcher) const {
    Tally tally;
    for (const std::size_t column : columns.options) tally.add(person.at(column), person.offset);
    tally.settle(text, options, refuses);
    if (is_rated(options)) ratings.doubt_answers(text, person.offset);
    for (std::size_t column = 0; column < columns.headings.size(); ++column) {
      const bool accepted = tally.accepts(person.at(column));
      if (!columns.options.contains(column) && (!accepted || refuses || !may_be_option(column)))
        continue;
      matcher.add(columns.headings[column], header.offset,
                  is_rated(options)
                      ? in_row([&] { return ratings.from_answer(person.at(column), tally); })
                      : Vote{accepted});
    }
  }

  void read_numbers(Matcher& matcher) {
    bool unrated = false;
    for (std::size_t column = 0; column < columns.headings.size(); ++column) {
      const std::string_view cell = person.at(column);
      if (columns.options.contains(column)) {
        const Vote vote = in_row([&] { return ratings.among_numbers(cell); });
        matcher.add(columns.headings[column], header.offset, vote);
        unrated = unrated || (!vote.accepted && read_answer(cell) != Answer::kNo);
      } else if (may_be_option(column) && RatingReader::is_number(cell)) {
        matcher.add(columns.headings[column], header.offset, {false});
      }
    }
    if (unrated)
      doubt_set(text, person.offset, options,
                "taking an item with no rating as not accepted; to be sure, write no");
  }

  const Text& text;
  const SetOptions& options;
  const PollColumns& columns;
  const PollRow &header, &person;
  RatingReader ratings;
};

}  // namespace

bool PollColumns::has_numbers(const PollRow& row, const SetOptions& reading) const {
  return !reading.ratings.scale.empty() && std::ranges::any_of(options, [&](std::size_t column) {
    return RatingReader::is_number(row.at(column));
  });
}

Listing read_poll_row(const RankedItems& catalog, const Text& text, char delimiter,
                      const SetOptions& options, const PollColumns& columns, const PollRow& header,
                      const PollRow& person) {
  PersonReader reader{text, options, columns, header, person, RatingReader(options, delimiter)};
  const bool refuses = reader.lists_refusals(),
             numbers = !refuses && columns.has_numbers(person, options);
  reader.check_width(numbers);
  Matcher matcher(catalog, text, options);
  matcher.had_header();
  if (numbers) {
    reader.read_numbers(matcher);
  } else {
    reader.read_answers(refuses, matcher);
  }
  tell(options.report, Severity::kNote,
       text.where(person.offset) + ": reading this row as a poll's " +
           (numbers   ? "ratings"
            : refuses ? "refusals"
                      : "answers"));
  return matcher.finish();
}

}  // namespace dofsp
