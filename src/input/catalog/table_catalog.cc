#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

#include "input/catalog/catalog_rows.h"
#include "input/catalog/catalogs.h"
#include "input/catalog/column_conditions.h"
#include "input/items/named_items.h"
#include "input/sets/set_reader.h"
#include "text/unicode.h"

namespace dofsp {
namespace {

class TableCatalog final : public NamedItems {
 public:
  TableCatalog(Text text, const CatalogOptions& options, bool as_first_released)
      : rows_(std::move(text), options, as_first_released),
        has_header_(!options.no_header),
        score_kind_(options.score_kind) {
    const auto read_scores = [&]() -> std::unique_ptr<Reading> {
      if (!rows_.score_column) return nullptr;
      auto reading = read_column(rows_.cells(*rows_.score_column), rows_.scores,
                                 {options.score_kind, true, as_first_released, options.report});
      rows_.is_as_first_released = rows_.is_as_first_released && reading->is_as_first_released();
      return reading;
    };
    build(std::move(rows_.names), read_scores, options.goal, options.dates);
    if (!options.item_column.empty() || repeats().empty()) return;
    if (const std::optional<std::string> key = longer_key()) {
      tell(options.report, Severity::kWarning,
           fmt::format("{}: this row names the item of an earlier row, and counts as that one; if "
                       "each row is an option, give --item {}",
                       rows_.where(repeats().front().first), printable(*key)));
    }
  }

  [[nodiscard]] std::string score(std::uint64_t item) const override {
    return rows_.score_column ? std::string(rows_.cells(*rows_.score_column).text(row_of(item)))
                              : "";
  }

  [[nodiscard]] std::vector<std::string> item_columns() const override {
    std::vector<std::string> headings;
    for (const std::size_t index : rows_.item_columns)
      headings.push_back(has_header_ ? rows_.table.header[index] : "");
    return headings;
  }

  [[nodiscard]] bool header_may_be_item() const override { return rows_.header_may_be_item; }
  [[nodiscard]] bool is_as_first_released() const override { return rows_.is_as_first_released; }

  [[nodiscard]] std::optional<Cells> column(std::string_view heading) const override {
    const std::vector<std::string>& header = rows_.table.header;
    const auto found = std::ranges::find_if(
        header, [&](const std::string& each) { return same_name(each, heading); });
    if (heading.empty() || !has_header_ || found == header.end()) return std::nullopt;
    return by_item(static_cast<std::size_t>(found - header.begin()));
  }

  [[nodiscard]] std::vector<Cells> other_columns() const override {
    std::vector<Cells> columns;
    for (std::size_t index = 0; index < rows_.table.header.size(); ++index) {
      if (std::ranges::count(rows_.item_columns, index) == 0) columns.push_back(by_item(index));
    }
    return columns;
  }

  [[nodiscard]] Listing listed(const Text& text, const SetOptions& options) const override {
    return read_listed(*this, text, options);
  }

  [[nodiscard]] BitVector satisfying(const Text& text, const SetOptions& options) const override {
    return items_where({rows_, score_kind_, size(),
                        [this](std::uint64_t item) { return row_of(item); }, repeats()},
                       text, options);
  }

 private:
  [[nodiscard]] Cells by_item(std::size_t column) const {
    Cells cells = rows_.cells(column);
    cells.rows = size();
    cells.text = [this, by_row = cells.text](std::uint64_t item) { return by_row(row_of(item)); };
    cells.where = [this](std::uint64_t item) { return rows_.where(row_of(item)); };
    return cells;
  }

  [[nodiscard]] std::string mend_for_repeats() const override {
    const std::optional<std::string> key = longer_key();
    return key ? "keep one row, or if each row is an option, give --item " + printable(*key)
               : "keep one row, or choose another item column with --item";
  }

  // The item columns with the next one or two, if that gives every row a name of its own.
  [[nodiscard]] std::optional<std::string> longer_key() const {
    std::vector<std::size_t> columns = rows_.item_columns;
    for (std::size_t next = 0; next < rows_.table.header.size() && columns.size() < 3; ++next) {
      if (std::ranges::count(columns, next) > 0 || next == rows_.score_column ||
          rows_.table.header[next].empty())
        continue;
      columns.push_back(next);
      std::set<std::string> seen;
      std::string scratch;
      RowReader row(rows_.text, rows_.table.delimiter);
      const auto is_new = [&](std::uint32_t offset) {
        row.seek(offset);
        row.next();
        return seen.emplace(item_in(row, columns, scratch)).second;
      };
      const auto sample =
          std::span(rows_.offsets).first(std::min<std::size_t>(rows_.offsets.size(), 100'000));
      if (!std::ranges::all_of(sample, is_new)) continue;
      std::string key;
      for (const std::size_t index : columns)
        key += (key.empty() ? "" : ",") + rows_.table.header[index];
      return key;
    }
    return std::nullopt;
  }

  CatalogRows rows_;
  bool has_header_;
  ScoreKind score_kind_;
};

}  // namespace

std::shared_ptr<const RankedItems> table_catalog(Text text, const CatalogOptions& options,
                                                 bool as_first_released) {
  return std::make_shared<TableCatalog>(std::move(text), options, as_first_released);
}

}  // namespace dofsp
