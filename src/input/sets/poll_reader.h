#pragma once

#include <optional>

#include "input/items/ranked_items.h"
#include "input/tables/table.h"

namespace dofsp {

/// Reads a poll's export, which has a column for each option and a row for each person. Nothing if
/// the table is not one.
std::optional<Listing> read_poll(const RankedItems& catalog, const Text& text, const Table& table,
                                 const SetOptions& options);

}  // namespace dofsp
