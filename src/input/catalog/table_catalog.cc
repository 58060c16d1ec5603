#include <absl/strings/ascii.h>
#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "input/catalog/catalogs.h"
#include "input/catalog/named_items.h"
#include "input/models/constraints.h"
#include "input/models/tokens.h"
#include "input/tables/table.h"
#include "text/unicode.h"

namespace dofsp {
namespace {

class TableCatalog final : public NamedItems {
 public:
  TableCatalog(Text text, const CatalogOptions& options)
      : text_(std::move(text)),
        table_(find_table(text_, std::vector{options.score_column, options.item_column})),
        mark_(options.decimal_mark) {
    if (table_.header.empty())
      text_.fail(0, "the catalog is empty; give it a header and a row an item");
    voice_doubts(options.report);
    item_column_ = options.item_column.empty()
                       ? first_column(options.report)
                       : table_.require(text_, options.item_column, "--item");
    std::optional<Cells> scores;
    if (!options.score_column.empty()) {
      score_column_ = table_.require(text_, options.score_column,
                                     options.goal == Goal::kMinimize ? "--minimize" : "--maximize");
    }
    NameList names = read_rows(options.report);
    if (score_column_) scores = cells(*score_column_);
    build(std::move(names), scores, options.goal);
  }

  [[nodiscard]] std::string score(std::uint64_t item) const override {
    return score_column_ ? std::string(trim(cells(*score_column_).text(row_of(item)))) : "";
  }

  [[nodiscard]] std::string item_column() const override { return table_.header[item_column_]; }

  [[nodiscard]] BitVector satisfying(const Text& text, const SetOptions& options) const override {
    warn_of_bare_headings(text, options);
    std::map<std::size_t, ValueColumn> used;
    Vocabulary vocabulary;
    vocabulary.listing = table_.listing();
    vocabulary.find = [&](const std::string& name) {
      const std::optional<std::size_t> column = column_called(name);
      if (column && !used.contains(*column)) used.emplace(*column, numbers_in(*column));
      return column;
    };
    std::vector<double> values(table_.header.size());
    Constraints constraints(text, vocabulary, values, options);
    BitVector items(size());
    for (std::uint64_t item = 0; item < size(); ++item) {
      for (const auto& [column, numbers] : used)
        values[column] = numbers.value(row_of(item)).to_double();
      if (constraints.hold()) items.set(item);
    }
    return items;
  }

 private:
  // Unquoted, a heading such as price-2024 would be read as arithmetic.
  void warn_of_bare_headings(const Text& text, const SetOptions& options) const {
    for (const std::string& heading : table_.header) {
      const std::size_t at = text.content.find(heading);
      if (heading.empty() || at == std::string::npos || is_plain_name(heading)) continue;
      if (at > 0 && std::string_view("`\"[_").find(text.content[at - 1]) != std::string_view::npos)
        continue;
      tell(options.report, Severity::kWarning,
           fmt::format("{}: {} is not read as the column of that name; if it is meant to be, "
                       "put it in backticks",
                       text.where(at), options.quote_items ? quote(heading) : "a heading here"));
    }
  }

  // A condition may write "CO2 (g)" as co2_g.
  [[nodiscard]] std::optional<std::size_t> column_called(const std::string& name) const {
    if (const auto column = table_.find(text_, name)) return column;
    Table plain = table_;
    for (std::string& heading : plain.header) {
      const auto splits = [](unsigned char c) { return c < 0x80 && std::isalnum(c) == 0; };
      std::ranges::replace_if(heading, splits, ' ');
      absl::RemoveExtraAsciiWhitespace(&heading);
      std::ranges::replace(heading, ' ', '_');
    }
    return plain.find(text_, name);
  }

  [[nodiscard]] ValueColumn numbers_in(std::size_t column) const {
    ValueColumn numbers(cells(column), false);
    if (cells(column).text(0).find_first_of("0123456789") == std::string_view::npos) {
      throw InputError(fmt::format(
          "{} has no number at {}, and conditions compare numbers only; use a numeric column",
          quote(table_.header[column]), text_.where(offsets_[0])));
    }
    if (!numbers.holds_numbers())
      throw InputError(quote(table_.header[column]) +
                       " holds dates or times; use a numeric column");

    check_repeats(numbers, cells(column));
    return numbers;
  }
  void voice_doubts(const Reporter& report) const {
    using Doubt = Table::Doubt;
    const std::string header =
        text_.where(table_.header_offset) + ": taking this line as the header";
    if (table_.doubt == Doubt::kMayBeOneColumn) {
      text_.fail(table_.start,
                 "this line could be a title, or the header of one column; name the item column "
                 "with --item");
    }
    if (table_.doubt == Doubt::kLooksLikeData) {
      tell(report, Severity::kWarning,
           header + ", though it looks like data; add a header, or confirm this one with --item");
    } else if (table_.doubt != Doubt::kNone) {
      tell(report, Severity::kWarning,
           header +
               (table_.has_title ? ", and skipping what is above it"
                                 : ", though it may be a title") +
               "; to be sure, name the item column with --item");
    } else if (table_.has_title) {
      tell(report, Severity::kNote, header + ", under a title");
    }
  }

  // A sheet may start with empty columns, and a data frame with its row numbers.
  [[nodiscard]] std::size_t first_column(const Reporter& report) const {
    RowReader row(text_, table_.delimiter, table_.body_offset);
    std::size_t column = 0;
    if (!row.next()) return column;
    for (; table_.header[column].empty(); ++column) {
      const std::string_view cell = trim(row.field(column));
      if (cell.find_first_not_of("0123456789") != cell.npos) break;
      if (cell.empty()) continue;
      tell(report, Severity::kWarning,
           text_.where(table_.header_offset) +
               ": skipping a column of numbers that has no name; if they are the items, give it "
               "one");
    }
    return column;
  }

  NameList read_rows(const Reporter& report) {
    const auto lines = static_cast<std::size_t>(std::ranges::count(text_.content, '\n')) + 1;
    NameList names;
    names.reserve(lines, text_.content.size());
    reserve_large(offsets_, lines);
    std::uint64_t nameless = 0;
    std::size_t first_nameless = 0;
    std::string scratch;
    for (RowReader row(text_, table_.delimiter, table_.body_offset); row.next();) {
      if (row.fields().size() > table_.header.size()) table_.check_width(text_, row);
      const std::string_view name = normalize(row.field(item_column_), scratch);
      if (name.empty()) {
        if (nameless++ == 0) first_nameless = row.offset();
      } else if (name != table_.header[item_column_] || table_.header.size() == 1 ||
                 !table_.repeats_header(row)) {
        names.add(name);
        offsets_.push_back(static_cast<std::uint32_t>(row.offset()));
      }
    }
    if (offsets_.empty()) {
      text_.fail(table_.header_offset,
                 fmt::format("no items follow this header in column {}; add rows, or "
                             "choose the column with --item",
                             quote(item_column())));
    }
    if (nameless > 0) {
      tell(report, Severity::kWarning,
           fmt::format("{}: skipped {} row(s) with a blank {}, the first on this line",
                       text_.where(first_nameless), nameless, quote(item_column())));
    }
    return names;
  }

  // Cells are cut from the text again when wanted, which is cheaper than keeping them.
  [[nodiscard]] Cells cells(std::size_t column) const {
    const auto reader = std::make_shared<RowReader>(text_, table_.delimiter);
    const auto text = [this, reader, column](std::uint64_t row) {
      reader->seek(offsets_[row]);
      reader->next();
      return reader->field(column);
    };
    const auto where = [this](std::uint64_t row) { return text_.where(offsets_[row]); };
    return {table_.header[column], offsets_.size(), text, where, mark_, table_.delimiter == ';'};
  }

  Text text_;
  Table table_;
  DecimalMark mark_;
  std::size_t item_column_ = 0;
  std::optional<std::size_t> score_column_;
  std::vector<std::uint32_t> offsets_;  // of each row that names an item
};

}  // namespace

std::shared_ptr<const RankedItems> table_catalog(Text text, const CatalogOptions& options) {
  return std::make_shared<TableCatalog>(std::move(text), options);
}

}  // namespace dofsp
