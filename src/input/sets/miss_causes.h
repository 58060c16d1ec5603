#pragma once

#include <string>

#include "input/items/ranked_items.h"

/// Guesses why the catalog lacks a set's entry.
namespace dofsp {

/// Words for the cause and its mend, which quote nothing of the set. Empty if none shows.
std::string likely_cause(const RankedItems& catalog, const std::string& name);

/// The one item that a typing slip or two would turn into this name.
std::optional<std::string> nearest_item(const RankedItems& catalog, const std::string& name);

}  // namespace dofsp
