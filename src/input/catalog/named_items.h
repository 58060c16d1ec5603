#pragma once

#include <mutex>

#include "input/catalog/ranked_items.h"
#include "input/tables/value_column.h"

namespace dofsp {

/// Items with stored names, one a row, where a row may repeat an earlier item.
class NamedItems : public RankedItems {
 public:
  [[nodiscard]] std::string name(std::uint64_t item) const override {
    return std::string(index_.names()[item]);
  }
  /// A name matches exactly, or in another letter case where only one item fits.
  void find(const NameList& names, std::span<std::uint32_t> found) const override;

 protected:
  /// Indexes and ranks the rows. With no scores, earlier rows are better.
  void build(NameList rows, const std::optional<Cells>& scores, Goal goal);
  /// The first row of an item.
  [[nodiscard]] std::uint64_t row_of(std::uint64_t item) const {
    return first_rows_.empty() ? item : first_rows_[item];
  }
  /// Throws `InputError` if two rows of one item differ in this column.
  void check_repeats(const ValueColumn& values, const Cells& cells) const;

 private:
  void hash_items(Hasher& hasher) const override;
  void drop_repeats();
  [[nodiscard]] std::uint32_t find_in_any_case(std::string_view name) const;

  NameIndex index_;
  std::vector<std::uint32_t> first_rows_;   // empty when no row repeats an item
  std::vector<NameIndex::Repeat> repeats_;  // in rows
  // The items that case folding changes. It is built only if some name has no exact match.
  mutable std::once_flag folded_once_;
  mutable NameIndex folded_;
  mutable std::vector<std::uint32_t> folded_items_;
};

}  // namespace dofsp
