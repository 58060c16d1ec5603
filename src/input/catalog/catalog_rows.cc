#include "input/catalog/catalog_rows.h"

#include <fmt/format.h>

#include <algorithm>
#include <memory>
#include <utility>

#include "input/catalog/header_doubts.h"
#include "input/tables/margins.h"
#include "input/values/amount.h"
#include "text/amounts.h"
#include "text/unicode.h"

namespace dofsp {

struct CatalogRows::Oddities {
  // Rows of one kind, and the offset of the first.
  struct Rows {
    std::uint64_t count = 0;
    std::size_t first = 0;

    void add(std::size_t offset) { first = count++ == 0 ? offset : first; }
  };

  Rows nameless, half_named, unscored, other_tables;
  std::vector<std::size_t> totals;
  bool reached_footer = false;
};

CatalogRows::CatalogRows(Text file, const CatalogOptions& options, bool as_first_released)
    : text(std::move(file)), mark_(options.decimal_mark), dates_(options.dates) {
  std::vector<std::string> wanted = possible_names(options.item_column);
  wanted.push_back(options.score_column);
  table = options.no_header
              ? find_headless_table(text)
              : find_table(text, {std::vector{options.score_column, options.item_column}});
  // A header that is just "day,time" has two columns, and one that is "City, Country" has one.
  const bool whole_line = table.delimiter == kNoDelimiter && !as_first_released &&
                          options.item_column.find(", ") == std::string::npos;
  if (!options.no_header && wanted.size() > 2 &&
      (whole_line || !table.find(text, options.item_column)))
    table = find_table(text, std::span(wanted).subspan(whole_line ? 1 : 0));
  if (table.header.empty())
    text.fail(0, "the catalog is empty; give it a header and a row an item");
  voice_doubts(text, table, options.report);
  item_columns = options.item_column.empty()
                     ? std::vector{first_column(text, table, options.report)}
                     : table.require_all(text, options.item_column, "--item");
  if (!options.score_column.empty())
    score_column = table.require(text, options.score_column,
                                 options.goal == Goal::kMinimize ? "--minimize" : "--maximize");
  if (table.header.size() == 1 && !options.no_header && !score_column &&
      options.item_column.empty())
    header_may_be_item = may_be_headless(text, table, options.report);

  const std::optional<std::size_t> footer =
      as_first_released ? std::nullopt : find_footer(text, table);
  Oddities odd = read_rows(options, footer, {});
  const Totals totals = find_totals(text, table, offsets, odd.totals, item_columns.front());
  if (!totals.proved.empty() && as_first_released) {
    tell(options.report, Severity::kWarning,
         text.where(totals.proved.front()) +
             ": this row sums up others, but is an item of this version 1 job; to leave it out, "
             "set version = 2 in every copy of the job");
  } else if (!totals.proved.empty()) {
    odd = read_rows(options, footer, totals.proved);
    tell(options.report, Severity::kNote,
         fmt::format("{}: leaving out {} of totals, the first on this line",
                     text.where(totals.proved.front()), counted(totals.proved.size(), "row")));
  }
  if (totals.doubtful) {
    tell(options.report, Severity::kWarning,
         text.where(*totals.doubtful) +
             ": this row is named like a total, but its numbers do not prove it one, so it is an "
             "item; if it is none, remove it");
  }
  if (odd.reached_footer)
    tell(options.report, Severity::kNote,
         text.where(*footer) + ": taking this line, and any after it, as a footer");
  is_as_first_released = !text.is_sheet && !options.no_header && item_columns.size() == 1 &&
                         !odd.reached_footer && totals.proved.empty() && odd.unscored.count == 0;
  report(odd, options);
}

CatalogRows::Oddities CatalogRows::read_rows(const CatalogOptions& options,
                                             std::optional<std::size_t> footer,
                                             const std::vector<std::size_t>& left_out) {
  const auto lines = static_cast<std::size_t>(std::ranges::count(text.content, '\n')) + 1;
  names.clear();
  offsets.clear();
  scores = {};
  names.reserve(lines, text.content.size());
  reserve_large(offsets, lines);
  Oddities odd;
  std::string scratch;
  const std::size_t first = item_columns.front();
  std::size_t last_end = table.body_offset;
  for (RowReader row(text, table.delimiter, table.body_offset); row.next();
       last_end = row.end_offset()) {
    if (row.offset() == footer) {
      odd.reached_footer = true;
      break;
    }
    if (row.offset() != last_end) check_for_another_table(row.offset(), odd);
    if (row.fields().size() > table.header.size()) table.check_width(text, row);
    const std::string_view name = item_in(row, item_columns, scratch);
    if (name.empty()) {
      odd.nameless.add(row.offset());
      continue;
    }
    const std::string_view lead = item_columns.size() == 1 ? name : trim(row.field(first));
    if (lead == table.header[first] && table.header.size() > 1 && !options.no_header &&
        table.repeats_header(row))
      continue;
    if (!left_out.empty() && std::ranges::binary_search(left_out, row.offset())) continue;
    if (score_column) {
      const std::string_view score = trim(row.field(*score_column));
      if (is_missing(score)) {
        odd.unscored.add(row.offset());
        if (options.missing == MissingScores::kSkip) continue;
      }
      scores.add(offsets.size(), score);
    }
    if (item_columns.size() > 1 && std::ranges::any_of(item_columns, [&](std::size_t column) {
          return trim(row.field(column)).empty();
        }))
      odd.half_named.add(row.offset());
    if (table.header.size() > 1 && odd.totals.size() < 10'000 && may_be_total(lead))
      odd.totals.push_back(row.offset());
    names.add(name);
    offsets.push_back(static_cast<std::uint32_t>(row.offset()));
  }
  return odd;
}

void CatalogRows::check_for_another_table(std::size_t offset, Oddities& odd) const {
  if (odd.other_tables.count > 0 || !starts_another_table(text, table, offset)) return;
  odd.other_tables.add(offset);
  // With no score, rows that only look like a header may still be items.
  RowReader row(text, table.delimiter, offset);
  for (int rows = 0; rows < 2 && row.next(); ++rows) {
    const std::string_view score = score_column ? trim(row.field(*score_column)) : "";
    if (row.fields().size() > table.width ||
        (!is_missing(score) && std::ranges::none_of(score, is_digit)))
      text.fail(offset,
                "a second table seems to start here; give each table a file or a sheet of its own");
  }
}

void CatalogRows::report(const Oddities& odd, const CatalogOptions& options) {
  const std::string item = quote(table.header[item_columns.front()]);
  const auto warn = [&](const Oddities::Rows& rows, const std::string& message) {
    if (rows.count > 0)
      tell(options.report, Severity::kWarning, text.where(rows.first) + ": " + message);
  };
  if (odd.unscored.count > 0) {
    const std::string score = quote(table.header[*score_column]);
    if (options.missing == MissingScores::kError)
      text.fail(odd.unscored.first, score +
                                        " is blank, or says that it has no value; fill it in, or "
                                        "give --missing last or --missing skip");
    if (scores.first_value == UINT64_MAX)
      text.fail(odd.unscored.first,
                "no row has a value of " + score + "; fill them in, or choose another column");
    const std::string rows = fmt::format("{} with no value of {}, the first on this line",
                                         counted(odd.unscored.count, "row"), score);
    if (options.missing == MissingScores::kSkip) {
      tell(options.report, Severity::kNote,
           text.where(odd.unscored.first) + ": leaving out " + rows);
    } else {
      warn(odd.unscored, "ranking last " + rows + "; --missing skip leaves such rows out");
    }
  }
  if (offsets.empty())
    text.fail(
        table.header_offset,
        fmt::format(
            "no items follow this header in column {}; add rows, or choose the column with --item",
            item));
  warn(odd.nameless, fmt::format("skipped {} row(s) with a blank {}, the first on this line",
                                 odd.nameless.count, item));
  warn(odd.half_named,
       "an item column is blank here, as under a merged cell; if it means the value above, fill it "
       "in");
  warn(odd.other_tables,
       "a second table seems to start here, and is read as more items; give each table a file or a "
       "sheet of its own");
}

Cells CatalogRows::cells(std::size_t column) const {
  const auto reader = std::make_shared<RowReader>(text, table.delimiter);
  const auto cell = [this, reader, column](std::uint64_t row) {
    reader->seek(offsets[row]);
    reader->next();
    return trim(reader->field(column));
  };
  return {table.header[column],
          offsets.size(),
          cell,
          [this](std::uint64_t row) { return where(row); },
          mark_,
          table.delimiter == ';',
          dates_,
          text.is_sheet};
}

}  // namespace dofsp
