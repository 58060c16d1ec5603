#pragma once

#include <optional>
#include <vector>

#include "input/items/name_index.h"
#include "input/tables/cells.h"
#include "input/tables/table.h"

namespace dofsp {

/// A catalog's file, with its header found and its item rows picked out.
class CatalogRows {
 public:
  /// Throws `InputError`. `as_first_released` is as for `table_catalog`.
  CatalogRows(Text file, const CatalogOptions& options, bool as_first_released);

  /// Cells are cut from the text again when wanted, which is cheaper than keeping them.
  [[nodiscard]] Cells cells(std::size_t column) const;
  [[nodiscard]] std::string where(std::uint64_t row) const { return text.where(offsets[row]); }

  Text text;
  Table table;
  std::vector<std::size_t> item_columns;
  std::optional<std::size_t> score_column;
  std::vector<std::uint32_t> offsets;  ///< Of each row that names an item.
  NameList names;                      ///< For the catalog to take.
  Survey scores;
  bool header_may_be_item = false;
  bool is_as_first_released = true;

 private:
  struct Oddities;
  Oddities read_rows(const CatalogOptions& options, std::optional<std::size_t> footer,
                     const std::vector<std::size_t>& left_out);
  void check_for_another_table(std::size_t offset, Oddities& odd) const;
  void report(const Oddities& odd, const CatalogOptions& options);

  DecimalMark mark_;
  DateOrder dates_;
};

}  // namespace dofsp
