#pragma once

#include "input/items/ranked_items.h"

namespace dofsp {

/// Whether these bytes start as an .ics file does.
bool is_calendar(std::string_view bytes);

/// The items that no busy time of a calendar overlaps, going by the catalog's columns `start` and
/// `end`. Throws `InputError`.
BitVector free_slots(const RankedItems& catalog, const Text& calendar, const SetOptions& options);

}  // namespace dofsp
