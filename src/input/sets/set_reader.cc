#include "input/sets/set_reader.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "input/sets/matcher.h"
#include "input/sets/poll_reader.h"
#include "input/sets/row_votes.h"
#include "input/tables/table.h"
#include "input/values/span.h"
#include "text/unicode.h"
#include "text/words.h"

namespace dofsp {
namespace {

class SetReader {
 public:
  SetReader(const RankedItems& catalog, const Text& text, const SetOptions& options)
      : catalog_(catalog),
        text_(text),
        options_(options),
        column_name_(options.column.empty() ? catalog.item_columns().front() : options.column),
        table_(find_table(text, catalog.item_columns().size() == 1 ? std::vector{column_name_}
                                : options.column.empty()           ? catalog.item_columns()
                                                         : possible_names(options.column))),
        matcher_(catalog, text, options) {}

  Listing read() {
    if (catalog_.item_columns().size() > 1) return read_keyed();
    std::optional<std::size_t> named = table_.find(text_, column_name_);
    if (named && header_is_data(*named)) {
      named.reset();
      table_ = find_table(text_);
    }
    if (named) {
      read_columns({*named}, table_.body_offset, true);
    } else if (table_.splitter == kNoDelimiter) {
      read_lines();
    } else if (std::optional<Listing> answers = read_poll(catalog_, text_, table_, options_)) {
      return std::move(*answers);
    } else if (!read_one_line()) {
      read_unnamed();
    }
    return matcher_.finish();
  }

 private:
  // For items that several columns name. Without their header, the first columns are those.
  Listing read_keyed() {
    const std::vector<std::string> names = catalog_.item_columns();
    std::vector<std::size_t> columns;
    for (const std::string& name : names) {
      if (const auto column = name.empty() ? std::nullopt : table_.find(text_, name))
        columns.push_back(*column);
    }
    if (!options_.column.empty() && options_.quote_items)
      columns = table_.require_all(text_, options_.column, "--set-column");
    if (!options_.column.empty() && !options_.quote_items) columns = require_quietly();
    if (columns.size() == names.size()) {
      read_columns(columns, table_.body_offset, true);
      return matcher_.finish();
    }
    if (!columns.empty()) {
      text_.fail(table_.header_offset,
                 fmt::format("items are named by {} columns, and this header has {} of them; add "
                             "the rest, or name them with --set-column",
                             names.size(), columns.size()));
    }
    if (std::optional<Listing> answers = read_poll(catalog_, text_, table_, options_))
      return std::move(*answers);
    table_.delimiter = table_.splitter == kNoDelimiter ? ',' : table_.splitter;
    while (columns.size() < names.size()) columns.push_back(columns.size());
    RowReader first(text_, table_.delimiter, table_.start);
    // A list of whole items, as dofsp prints them, is such a table too.
    if (first.next()) table_.header.assign(first.fields().size(), "");
    read_columns(columns, table_.start, false);
    return matcher_.finish();
  }

  [[nodiscard]] std::vector<std::size_t> require_quietly() const {
    try {
      return table_.require_all(text_, options_.column, "--set-column");
    } catch (const InputError&) {
      text_.fail(table_.header_offset, "no column has the name that --set-column gives; check it");
    }
  }

  // "a,b,c" on a line of its own.
  bool read_one_line() {
    std::vector<std::string> cells;
    std::size_t offset = 0;
    try {
      for (RowReader row(text_, table_.splitter, table_.start); row.next();) {
        if (is_comment(row)) continue;
        if (!cells.empty()) return false;
        cells.assign(row.fields().begin(), row.fields().end());
        offset = row.offset();
      }
    } catch (const InputError&) {
      return false;
    }
    const auto known = [&](const std::string& cell) { return may_be_item(look_up(cell)); };
    if (std::ranges::count_if(cells, known) < 2 || hits(kNoDelimiter).front() > 0) return false;
    for (const std::string& cell : cells) matcher_.add(cell, offset);
    return true;
  }

  // An export of a diary lists when a party is busy, and a set when it is free.
  void doubt_if_diary() const {
    const auto own_heading = [&](std::string_view words) {
      return std::ranges::any_of(table_.header, [&](const std::string& heading) {
        return has_word(heading, words) && !catalog_.column(heading);
      });
    };
    const auto has_heading = [&](std::string_view words) {
      return std::ranges::any_of(
          table_.header, [&](const std::string& heading) { return has_word(heading, words); });
    };
    constexpr std::string_view kEnds = "end|ends|dtend|ende|fin";
    if (options_.except || !options_.answers.empty() ||
        !has_heading("start|starts|begin|dtstart|beginn|début|inicio") || !has_heading(kEnds) ||
        !(own_heading(
              "subject|summary|title|event|meeting|what|organizer|betreff|titel|objet|asunto") ||
          own_heading(kEnds)) ||
        !Span::parse(catalog_.name(0), DateOrder::kDetect))
      return;
    doubt_set(text_, table_.header_offset, options_,
              "this looks like a diary of busy times, but a set lists what the party accepts; "
              "export it as .ics, or give --set-except, or if it is right, --set-answers none");
  }

  // How many rows have an item in each column.
  [[nodiscard]] std::vector<std::uint64_t> hits(char delimiter) const {
    std::vector<std::uint64_t> counts(1);
    std::string scratch;
    NameList names;
    std::vector<std::uint32_t> found;
    for (RowReader row(text_, delimiter, table_.start); row.next();) {
      names.clear();
      for (const std::string_view field : row.fields()) names.add(normalize(field, scratch));
      found.resize(names.size());
      catalog_.find(names, found, options_.dates);
      counts.resize(std::max(counts.size(), found.size()));
      for (std::size_t column = 0; column < found.size(); ++column)
        counts[column] += may_be_item(found[column]);
    }
    return counts;
  }

  [[nodiscard]] std::uint32_t look_up(std::string_view field) const {
    std::string scratch;
    return catalog_.find_one(normalize(field, scratch), options_.dates);
  }

  // A cell that reads like the column's name may be an item all the same.
  [[nodiscard]] bool header_is_data(std::size_t column) const {
    for (RowReader row(text_, table_.delimiter, table_.start);
         row.next() && row.offset() < table_.header_offset;) {
      if (std::ranges::any_of(
              row.fields(), [&](std::string_view field) { return may_be_item(look_up(field)); }) &&
          (row.fields().size() >= table_.header.size() || may_be_item(look_up(row.field(column)))))
        return true;
    }
    const std::uint32_t item = look_up(table_.header[column]);
    if (table_.header.size() > 1) {
      if (is_item(item)) note_header();
      return false;
    }
    if (is_item(item) && table_.header[column] != column_name_) return true;
    if (is_item(item) && catalog_.name(item) == table_.header[column]) {
      tell(options_.report, Severity::kWarning,
           text_.where(table_.header_offset) +
               ": this is both the column's name and an item; taking it as an item");
      return true;
    }
    note_header();
    return false;
  }

  void note_header() const {
    if (catalog_.header_may_be_item() && table_.header.size() == 1 && options_.column.empty()) {
      return doubt_set(text_, table_.header_offset, options_,
                       "taking this line as a header, as the catalog's first line was; if both are "
                       "an item, give --no-header, and if not, name the column with --item");
    }
    tell(options_.report, Severity::kNote,
         text_.where(table_.header_offset) +
             ": taking this line as a header, since the catalog's item column has that name");
  }

  [[nodiscard]] bool is_comment(const RowReader& row) const {
    return (row.field(0).starts_with("# ") ||
            (row.field(0).starts_with('#') &&
             trim(row.field(0)).find_first_not_of('#') == std::string_view::npos)) &&
           !may_be_item(look_up(row.field(0)));
  }

  void read_lines() {
    if (!options_.answers.empty() && options_.answers != "none" && table_.header.size() > 1)
      text_.fail(table_.header_offset,
                 "this is read as a list, so --set-answers finds no column; give it a header that "
                 "names the item column");
    for (RowReader row(text_, kNoDelimiter, table_.start); row.next();) {
      if (!is_comment(row)) matcher_.add(row.field(0), row.offset());
    }
  }

  // Past the header if there is none.
  [[nodiscard]] std::size_t end_column() const {
    const auto found = std::ranges::find_if(table_.header, [](const std::string& heading) {
      return is_among(plain_form(heading), "end|ends|end time|to|until|ende|bis|fin");
    });
    return static_cast<std::size_t>(found - table_.header.begin());
  }

  // Hours that are refused also rule out the slots that overlap them.
  [[nodiscard]] bool is_one_slot(std::string_view start, std::string_view end) const {
    const std::uint32_t item = look_up(start);
    return is_item(item) && ends_->text(item) == trim(end) &&
           !(options_.except && end.find(':') != end.npos);
  }

  void read_columns(const std::vector<std::size_t>& columns, std::size_t from, bool has_header) {
    RowVotes votes(catalog_, {text_, table_, columns, from, has_header}, options_);
    if (has_header && !votes.has_answers()) doubt_if_diary();
    if (has_header && !votes.has_answers() && !options_.except && options_.answers.empty() &&
        !catalog_.column(table_.header[columns[0]]) &&
        read_heading(table_.header[columns[0]]) == Heading::kRefuses)
      doubt_set(text_, table_.header_offset, options_,
                "this heading reads as if it lists what is refused; if so, give --set-except, and "
                "if not, --set-answers none");
    if (has_header) matcher_.had_header();
    const std::size_t last = std::ranges::max(columns);
    const std::size_t end = end_column();
    const bool has_ends = has_header && columns.size() == 1 && ends_ && end < table_.header.size();
    bool warned = false;
    std::string scratch;
    for (RowReader row(text_, table_.delimiter, from); row.next();) {
      if (columns[0] == 0 && is_comment(row)) continue;
      if (row.fields().size() <= last && columns.size() == 1 && !std::exchange(warned, true)) {
        tell(options_.report, Severity::kWarning,
             text_.where(row.offset()) +
                 ": skipping rows, like this one, that end before the item column");
      }
      if (has_header) {
        table_.check_width(text_, row);
        if (table_.repeats_header(row) && !may_be_item(look_up(row.field(columns[0])))) continue;
      }
      const std::string_view name = item_in(row, columns, scratch);
      const Vote vote = votes.of(row);
      if (!has_ends || is_one_slot(name, row.field(end)) ||
          !matcher_.add_window(name, row.field(end), row.offset(), vote))
        matcher_.add(name, row.offset(), vote);
    }
  }

  // No column has the expected name: the file is a list whose items hold the delimiter, or a
  // table whose item column shows by what it holds.
  void read_unnamed() {
    if (table_.delimiter == kNoDelimiter) {
      table_.delimiter = table_.splitter;
      table_.doubt = Table::Doubt::kLooksLikeData;
    }
    const std::uint64_t line_hits = hits(kNoDelimiter).front();
    std::vector<std::uint64_t> counts;
    try {
      counts = hits(table_.delimiter);
    } catch (const InputError&) {
      if (line_hits == 0) throw;
    }
    const auto best = std::ranges::max_element(counts);
    if (line_hits > 0 && (counts.empty() || line_hits >= *best)) return read_lines();
    if (!options_.column.empty() && options_.quote_items)
      static_cast<void>(table_.require(text_, options_.column, "--set-column"));
    if (!options_.column.empty()) static_cast<void>(require_quietly());
    const auto holds_items = [](std::uint64_t count) { return count > 0; };
    if (std::ranges::count_if(counts, holds_items) != 1) doubt_if_diary();  // An error follows.
    if (*best == 0) return read_lines();

    const auto column = static_cast<std::size_t>(best - counts.begin());
    // A first row that looks like data is read as data, so that a mistyped item gets its warning.
    const bool has_header = column < table_.header.size() &&
                            !may_be_item(look_up(table_.header[column])) &&
                            table_.doubt != Table::Doubt::kLooksLikeData;
    const auto label = [&](std::size_t index) {
      const bool named = has_header && options_.quote_items && index < table_.header.size();
      return named ? quote(table_.header[index]) : std::to_string(index + 1);
    };
    for (std::size_t other = 0; other < counts.size(); ++other) {
      if (other == column || counts[other] == 0) continue;
      text_.fail(
          table_.header_offset,
          fmt::format("columns {} and {} both hold catalog items; {}",
                      label(std::min(column, other)), label(std::max(column, other)),
                      has_header
                          ? "choose one with --set-column"
                          : "put one item on each line, or add a header and give --set-column"));
    }
    tell(options_.report, Severity::kNote,
         fmt::format("{}: reading items from column {}{}", text_.name, label(column),
                     has_header ? "" : ", with no header"));
    // What looked like a title may be an item on a short row.
    for (RowReader row(text_, table_.delimiter, table_.start);
         row.next() && row.offset() < table_.header_offset;) {
      if (may_be_item(look_up(row.field(column))) || (!has_header && !is_comment(row)))
        matcher_.add(row.field(column), row.offset());
    }
    read_columns({column}, has_header ? table_.body_offset : table_.header_offset, has_header);
  }

  const RankedItems& catalog_;
  const Text& text_;
  const SetOptions& options_;
  std::string column_name_;
  Table table_;
  Matcher matcher_;
  std::optional<Cells> ends_ = catalog_.column("end");
};

}  // namespace

Listing read_listed(const RankedItems& catalog, const Text& text, const SetOptions& options) {
  return SetReader(catalog, text, options).read();
}

}  // namespace dofsp
