#pragma once

#include "input/items/ranked_items.h"
#include "input/models/grid.h"

namespace dofsp {

/// Reads a set of a grid's points: one a line, or a table with a column for each variable.
Listing read_points(const RankedItems& catalog, const Grid& grid, const Text& text,
                    const SetOptions& options);

}  // namespace dofsp
