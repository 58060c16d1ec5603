#include "input/sets/answer_column.h"

#include <fmt/format.h>

#include <algorithm>

#include "input/values/amount.h"
#include "text/unicode.h"
#include "text/words.h"

namespace dofsp {
namespace {

struct Candidate {
  std::size_t index;
  std::string heading;
  Heading says;
  std::optional<Cells> in_catalog;
  Tally tally{};
  bool as_in_catalog = true;
  bool blank_in_catalog = true;
  bool only_numbers = true;  // of the cells that are filled, as are the next two
  bool only_marks = true;    // such as * and v
  bool only_gaps = true;     // such as - and ?
  bool has_digits = false;   // in a cell that is no answer

  [[nodiscard]] bool is_announced() const {
    return says == Heading::kAccepts || says == Heading::kRefuses;
  }
  void note_shape(std::string_view cell) {
    const bool digits = std::ranges::any_of(cell, is_digit);
    only_numbers = only_numbers && is_digit(cell.back());
    only_marks =
        only_marks && !digits &&
        (cell.size() == 1 || (cell.size() <= 4 && (cell[0] == '\xE2' || cell[0] == '\xF0')));
    only_gaps = only_gaps && is_missing(cell);
    has_digits = has_digits || (digits && read_answer(cell) == Answer::kOther);
  }
  // A few hundred cells are enough to rule a column out.
  [[nodiscard]] bool is_hopeless() const {
    return tally.filled() > 200 && !tally.looks_like_answers();
  }
};

// How likely it is that a column holds the party's answers.
enum class Odds { kNone, kPossible, kLikely, kAnnounced };

Odds odds_of(const Candidate& column, bool whole_catalog, bool among_data) {
  const Tally& tally = column.tally;
  // A catalog may have an empty column for the parties to fill in.
  const bool own = !column.in_catalog || column.blank_in_catalog;
  if ((!own && column.as_in_catalog) || column.says == Heading::kAttribute) return Odds::kNone;
  const bool announced = own && column.is_announced();
  const bool has_no = tally.count(Answer::kNo) > 0;
  if (tally.filled() == 0) {
    if (announced) return whole_catalog ? Odds::kAnnounced : Odds::kPossible;
    return whole_catalog && column.says == Heading::kPlain && !column.heading.empty()
               ? Odds::kPossible
               : Odds::kNone;
  }
  // 1, 2, 3 starts like an answer, and is a count. So is 1 alone under "No".
  if (column.only_numbers && (column.has_digits || (!has_no && plain_form(column.heading) == "no")))
    return announced && has_no ? Odds::kPossible : Odds::kNone;
  if (announced && (tally.looks_like_answers() || has_no || tally.count(Answer::kYes) > 0) &&
      !column.only_gaps)
    return Odds::kAnnounced;
  if (announced) return column.has_digits ? Odds::kNone : Odds::kPossible;
  if (column.only_gaps) return Odds::kNone;
  if (!tally.looks_like_answers())
    return whole_catalog && own && column.only_marks && tally.count(Answer::kBlank) > 0
               ? Odds::kPossible
               : Odds::kNone;
  const bool exported = among_data && tally.is_boolean();
  if (tally.is_all(Answer::kYes) || tally.is_all(Answer::kLetterX) ||
      (exported && tally.is_all(Answer::kNo)) || column.has_digits)
    return Odds::kNone;
  return whole_catalog && own && !exported && column.says == Heading::kPlain ? Odds::kLikely
                                                                             : Odds::kPossible;
}

class AnswerFinder {
 public:
  AnswerFinder(const RankedItems& catalog, const SetRows& rows, const SetOptions& options)
      : catalog_(catalog), rows_(rows), options_(options) {}

  std::optional<AnswerColumn> find() {
    if (!options_.answers.empty()) return named();
    for (std::size_t index = 0; index < rows_.table.header.size(); ++index) {
      if (std::ranges::count(rows_.item_columns, index) == 0 && index != rows_.rating_column)
        candidates_.push_back(candidate(index));
    }
    const bool whole_catalog = survey();
    const auto data_columns = std::ranges::count_if(candidates_, [](const Candidate& each) {
      return !each.in_catalog && !each.tally.looks_like_answers();
    });
    std::vector<Candidate*> announced, likely, possible;
    for (Candidate& each : candidates_) {
      Odds odds = odds_of(each, whole_catalog, data_columns >= 2);
      // Ratings already say what is accepted.
      if (odds == Odds::kLikely && rows_.rating_column) odds = Odds::kPossible;
      if (odds != Odds::kNone)
        (odds == Odds::kAnnounced ? announced
         : odds == Odds::kLikely  ? likely
                                  : possible)
            .push_back(&each);
    }
    // "Yes", "Maybe" and "No" may have a column each.
    const auto headed = [](Answer answer) {
      return [answer](const Candidate* each) { return read_answer(each->heading) == answer; };
    };
    if (std::ranges::any_of(announced, headed(Answer::kYes)))
      std::erase_if(announced, headed(Answer::kNo));
    // An empty column beside a filled one is not where the party answered.
    const auto empty = [](const Candidate* each) { return each->tally.filled() == 0; };
    if (!likely.empty() || !std::ranges::all_of(announced, empty)) std::erase_if(announced, empty);
    const std::vector<Candidate*>& best = announced.empty() ? likely : announced;
    if (best.size() > 1) {
      rows_.text.fail(rows_.table.header_offset,
                      fmt::format("columns {} and {} both look like answers; choose one with "
                                  "--set-answers, or give --set-answers none",
                                  label(*best[0]), label(*best[1])));
    }
    if (!best.empty()) {
      tell(options_.report, Severity::kNote,
           fmt::format("{}: reading {} from column {}{}", rows_.text.name,
                       best[0]->says == Heading::kRefuses ? "refusals" : "answers", label(*best[0]),
                       announced.empty() && !options_.except
                           ? ", where a tick accepts; name it with --set-answers, and if a tick "
                             "refuses, add --set-except"
                           : ""));
      return use(*best[0]);
    }
    if (!possible.empty()) {
      doubt_set(
          rows_.text, rows_.table.header_offset, options_,
          fmt::format("column {} might hold answers, but is ignored, so every {}row counts as "
                      "{}; name it with --set-answers, or give --set-answers none",
                      label(*possible[0]), rows_.rating_column ? "rated " : "",
                      options_.except ? "listed" : "yes"));
    }
    return std::nullopt;
  }

 private:
  [[nodiscard]] Candidate candidate(std::size_t index) const {
    const std::string heading = rows_.has_header ? rows_.table.header[index] : "";
    return {index, heading, read_heading(heading), catalog_.column(heading)};
  }

  [[nodiscard]] std::string label(const Candidate& each) const {
    return options_.quote_items && !each.heading.empty() ? quote(each.heading)
                                                         : std::to_string(each.index + 1);
  }

  std::optional<AnswerColumn> named() {
    const Table& table = rows_.table;
    std::optional<std::size_t> index =
        rows_.has_header ? table.find(rows_.text, options_.answers) : std::nullopt;
    for (std::size_t each = 0; !index && each < table.header.size(); ++each) {
      if (options_.answers == std::to_string(each + 1)) index = each;
    }
    if (!index && options_.quote_items)
      static_cast<void>(table.require(rows_.text, options_.answers, "--set-answers"));
    if (!index)
      rows_.text.fail(table.header_offset,
                      "no column has the name that --set-answers gives; check it");
    candidates_.push_back(candidate(*index));
    survey();
    return use(candidates_.front());
  }

  // Tallies every column, and says whether the rows list the whole catalog.
  bool survey() {
    BitVector listed(catalog_.size());
    std::uint64_t unsettled = 0;
    std::string scratch;
    const auto live = [&](const Candidate& each) {
      return !options_.answers.empty() || !each.is_hopeless();
    };
    for (RowReader row(rows_.text, rows_.table.delimiter, rows_.from);
         std::ranges::any_of(candidates_, live) && row.next();) {
      const std::string_view name = rows_.name_of ? std::string_view(scratch = rows_.name_of(row))
                                                  : item_in(row, rows_.item_columns, scratch);
      if (name.empty()) continue;
      const std::uint32_t item = catalog_.find_one(name, options_.dates);
      if (is_item(item)) listed.set(item);
      unsettled += item == kEitherDate ? 1 : 0;
      // What the catalog lacks, such as a row of totals, is no evidence.
      if (!may_be_item(item)) continue;
      for (Candidate& each : candidates_) {
        if (!live(each)) continue;
        const std::string_view cell = trim(row.field(each.index));
        each.tally.add(cell, row.offset());
        if (!cell.empty()) each.note_shape(cell);
        if (!each.in_catalog || !is_item(item)) continue;
        const std::string_view public_cell = each.in_catalog->text(item);
        each.as_in_catalog = each.as_in_catalog && read_answer(cell) == read_answer(public_cell);
        each.blank_in_catalog = each.blank_in_catalog && public_cell.empty();
      }
    }
    return listed.count() + unsettled >= catalog_.size();
  }

  AnswerColumn use(Candidate& chosen) const {
    if (options_.except && chosen.is_announced()) {
      rows_.text.fail(rows_.table.header_offset,
                      fmt::format("column {} says itself what is accepted; drop --set-except, or "
                                  "give --set-answers none",
                                  label(chosen)));
    }
    chosen.tally.settle(rows_.text, options_, chosen.says == Heading::kRefuses);
    AnswerColumn made{chosen.index, chosen.tally};
    for (std::size_t index = 0; rows_.has_header && index < rows_.table.header.size(); ++index) {
      if (read_answer(chosen.heading) == Answer::kYes &&
          read_answer(rows_.table.header[index]) == Answer::kMaybe)
        made.maybe = index;
    }
    return made;
  }

  const RankedItems& catalog_;
  const SetRows& rows_;
  const SetOptions& options_;
  std::vector<Candidate> candidates_;
};

}  // namespace

bool AnswerColumn::accepts(const RowReader& row) const {
  const Answer second = maybe ? read_answer(row.field(*maybe)) : Answer::kBlank;
  return tally.accepts(row.field(index)) || second == Answer::kYes || second == Answer::kMaybe ||
         second == Answer::kLetterX;
}

std::optional<AnswerColumn> find_answers(const RankedItems& catalog, const SetRows& rows,
                                         const SetOptions& options) {
  if (options.answers == "none") return std::nullopt;
  return AnswerFinder(catalog, rows, options).find();
}

}  // namespace dofsp
