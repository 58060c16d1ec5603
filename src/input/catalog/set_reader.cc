#include "input/catalog/set_reader.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "input/catalog/matcher.h"
#include "input/tables/table.h"
#include "text/unicode.h"

namespace dofsp {
namespace {

class SetReader {
 public:
  SetReader(const RankedItems& catalog, const Text& text, const SetOptions& options)
      : catalog_(catalog),
        text_(text),
        options_(options),
        column_name_(options.column.empty() ? catalog.item_column() : options.column),
        table_(find_table(text, {&column_name_, 1})),
        matcher_(catalog, text, options) {}

  BitVector read() {
    std::optional<std::size_t> named = table_.find(text_, column_name_);
    if (named && header_is_data(*named)) {
      named.reset();
      table_ = find_table(text_);
    }
    if (named) {
      read_column(*named, table_.body_offset, true);
    } else if (table_.splitter == kNoDelimiter) {
      read_lines();
    } else {
      read_unnamed();
    }
    return matcher_.finish();
  }

 private:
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
      catalog_.find(names, found);
      counts.resize(std::max(counts.size(), found.size()));
      for (std::size_t column = 0; column < found.size(); ++column)
        counts[column] += is_item(found[column]);
    }
    return counts;
  }

  [[nodiscard]] std::uint32_t look_up(std::string_view field) const {
    std::string scratch;
    return catalog_.find_one(normalize(field, scratch));
  }

  // A cell that reads like the column's name may be an item all the same.
  [[nodiscard]] bool header_is_data(std::size_t column) const {
    for (RowReader row(text_, table_.delimiter, table_.start);
         row.next() && row.offset() < table_.header_offset;) {
      if (std::ranges::any_of(row.fields(),
                              [&](std::string_view field) { return is_item(look_up(field)); }) &&
          (row.fields().size() >= table_.header.size() || is_item(look_up(row.field(column)))))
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
    tell(options_.report, Severity::kNote,
         text_.where(table_.header_offset) +
             ": taking this line as a header, since the catalog's item column has that name");
  }

  [[nodiscard]] bool is_comment(const RowReader& row) const {
    return row.field(0).starts_with("# ") && !is_item(look_up(row.field(0)));
  }

  void read_lines() {
    for (RowReader row(text_, kNoDelimiter, table_.start); row.next();) {
      if (!is_comment(row)) matcher_.add(row.field(0), row.offset());
    }
  }

  void read_column(std::size_t column, std::size_t from, bool has_header) {
    bool warned = false;
    for (RowReader row(text_, table_.delimiter, from); row.next();) {
      if (column == 0 && is_comment(row)) continue;
      if (row.fields().size() <= column && !std::exchange(warned, true)) {
        tell(options_.report, Severity::kWarning,
             text_.where(row.offset()) +
                 ": skipping rows, like this one, that end before the item column");
      }
      if (has_header) {
        table_.check_width(text_, row);
        if (table_.repeats_header(row) && !is_item(look_up(row.field(column)))) continue;
      }
      matcher_.add(row.field(column), row.offset());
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
    if (!options_.column.empty()) {
      if (!options_.quote_items)
        text_.fail(table_.header_offset,
                   "no column has the name that --set-column gives; check it");
      static_cast<void>(table_.require(text_, options_.column, "--set-column"));
    }
    if (*best == 0) return read_lines();

    const auto column = static_cast<std::size_t>(best - counts.begin());
    // A first row that looks like data is read as data, so that a mistyped item gets its warning.
    const bool has_header = column < table_.header.size() &&
                            !is_item(look_up(table_.header[column])) &&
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
      if (is_item(look_up(row.field(column))) || (!has_header && !is_comment(row)))
        matcher_.add(row.field(column), row.offset());
    }
    read_column(column, has_header ? table_.body_offset : table_.header_offset, has_header);
  }

  const RankedItems& catalog_;
  const Text& text_;
  const SetOptions& options_;
  std::string column_name_;
  Table table_;
  Matcher matcher_;
};

}  // namespace

BitVector read_listed(const RankedItems& catalog, const Text& text, const SetOptions& options) {
  return SetReader(catalog, text, options).read();
}

}  // namespace dofsp
