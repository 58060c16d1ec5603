#pragma once

#include <optional>

#include "input/columns/reading.h"
#include "input/items/ranked_items.h"
#include "input/items/spellings.h"

namespace dofsp {

/// Items with stored names, one a row, where a row may repeat an earlier item.
class NamedItems : public RankedItems {
 public:
  [[nodiscard]] std::string name(std::uint64_t item) const override {
    return std::string(index_.names()[item]);
  }
  /// A name matches exactly, or in another spelling where only one item fits.
  void find(const NameList& names, std::span<std::uint32_t> found, DateOrder dates) const override;

 protected:
  /// Indexes and ranks the rows. `read_scores` may give none, and earlier rows are then better.
  /// It runs beside the indexing.
  void build(NameList rows, const std::function<std::unique_ptr<Reading>()>& read_scores, Goal goal,
             DateOrder dates = DateOrder::kDetect);
  /// Each row that repeats an item, with that item's first.
  [[nodiscard]] const std::vector<NameIndex::Repeat>& repeats() const { return repeats_; }
  /// The first row of an item.
  [[nodiscard]] std::uint64_t row_of(std::uint64_t item) const {
    return first_rows_.empty() ? item : first_rows_[item];
  }
  /// Throws `InputError` if two rows of one item differ in this column.
  void check_repeats(const Reading& values) const;

 private:
  /// How to mend rows that repeat an item with another score.
  [[nodiscard]] virtual std::string mend_for_repeats() const { return "keep one row"; }
  void hash_items(Hasher& hasher) const override;
  void drop_repeats();

  NameIndex index_;
  std::vector<std::uint32_t> first_rows_;   // empty when no row repeats an item
  std::vector<NameIndex::Repeat> repeats_;  // in rows
  std::optional<Spellings> spellings_;
};

}  // namespace dofsp
