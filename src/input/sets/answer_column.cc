#include "input/sets/answer_column.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "text/unicode.h"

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

  [[nodiscard]] bool is_announced() const {
    return says == Heading::kAccepts || says == Heading::kRefuses;
  }
  // A few hundred cells are enough to rule a column out.
  [[nodiscard]] bool is_hopeless() const {
    return tally.filled() > 200 && !tally.looks_like_answers();
  }
};

class AnswerFinder {
 public:
  AnswerFinder(const RankedItems& catalog, const SetRows& rows, const SetOptions& options)
      : catalog_(catalog), rows_(rows), options_(options) {}

  std::optional<AnswerColumn> find() {
    if (!options_.answers.empty()) return named();
    for (std::size_t index = 0; index < rows_.table.header.size(); ++index) {
      if (std::ranges::count(rows_.item_columns, index) == 0)
        candidates_.push_back(candidate(index));
    }
    const bool whole_catalog = survey();
    const auto data_columns = std::ranges::count_if(candidates_, [](const Candidate& each) {
      return !each.in_catalog && !each.tally.looks_like_answers();
    });
    std::vector<Candidate*> announced, likely, possible;
    for (Candidate& each : candidates_) {
      const Tally& tally = each.tally;
      // A catalog may have an empty column for the parties to fill in.
      const bool own = !each.in_catalog || each.blank_in_catalog;
      const bool exported = data_columns >= 2 && tally.is_boolean();
      const bool all_yes = tally.is_all(Answer::kYes) || tally.is_all(Answer::kLetterX);
      if (!tally.looks_like_answers() || (!own && each.as_in_catalog) ||
          each.says == Heading::kAttribute)
        continue;
      if (own && each.is_announced()) {
        announced.push_back(&each);
      } else if (all_yes || (exported && tally.is_all(Answer::kNo)) ||
                 (tally.filled() == 0 && (!whole_catalog || each.heading.empty())) ||
                 is_count(each)) {
        continue;
      } else {
        (whole_catalog && own && !exported && tally.filled() > 0 ? likely : possible)
            .push_back(&each);
      }
    }
    // An empty column beside a filled one, such as "Reply by", is not where the party answered.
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
           fmt::format("{}: reading {} from column {}", rows_.text.name,
                       best[0]->says == Heading::kRefuses ? "refusals" : "answers",
                       label(*best[0])));
      return use(*best[0]);
    }
    if (!possible.empty()) {
      doubt_set(rows_.text, rows_.table.header_offset, options_,
                fmt::format("column {} might hold answers, but is ignored, so every row counts as "
                            "{}; name it with --set-answers, or give --set-answers none",
                            label(*possible[0]), options_.except ? "listed" : "yes"));
    }
    return std::nullopt;
  }

 private:
  [[nodiscard]] Candidate candidate(std::size_t index) const {
    const std::string heading = rows_.has_header ? rows_.table.header[index] : "";
    return {index, heading, read_heading(heading), catalog_.column(heading)};
  }

  // 1, 2, 3 starts like an answer, and is a rank.
  [[nodiscard]] bool is_count(const Candidate& each) const {
    return each.tally.count(Answer::kOther) > 0 && numeric_.contains(each.index);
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
        if (!cell.empty() && is_digit(cell.back()) && read_answer(cell) == Answer::kOther)
          numeric_.insert(each.index);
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
    return {chosen.index, chosen.tally};
  }

  const RankedItems& catalog_;
  const SetRows& rows_;
  const SetOptions& options_;
  std::vector<Candidate> candidates_;
  std::set<std::size_t> numeric_;  // columns with a number other than 0 and 1
};

}  // namespace

std::optional<AnswerColumn> find_answers(const RankedItems& catalog, const SetRows& rows,
                                         const SetOptions& options) {
  if (options.answers == "none") return std::nullopt;
  return AnswerFinder(catalog, rows, options).find();
}

}  // namespace dofsp
