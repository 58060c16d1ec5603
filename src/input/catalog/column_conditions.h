#pragma once

#include <functional>

#include "algebra/bit_vector.h"
#include "input/catalog/catalog_rows.h"

namespace dofsp {

/// A table's rows as items, of which a row may repeat one.
struct ItemRows {
  const CatalogRows& rows;
  ScoreKind score_kind;  ///< As an option gave it.
  std::uint64_t items;
  std::function<std::uint64_t(std::uint64_t item)> row_of;
  const std::vector<NameIndex::Repeat>& repeats;
};

/// The items that meet every condition of a `.constraints` file, whose names are the columns.
BitVector items_where(const ItemRows& catalog, const Text& text, const SetOptions& options);

}  // namespace dofsp
