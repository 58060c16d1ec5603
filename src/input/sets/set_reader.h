#pragma once

#include "input/items/ranked_items.h"

namespace dofsp {

/// Reads a set that is a list with one item a line, or a table with a column of items.
Listing read_listed(const RankedItems& catalog, const Text& text, const SetOptions& options);

}  // namespace dofsp
