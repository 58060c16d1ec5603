#pragma once

#include <string>

#include "input/items/ranked_items.h"

/// Tells what kind of file a catalog or a set is, and reads it as that.
namespace dofsp {

/// From a file's bytes: its text, or a workbook's sheet.
Text catalog_text(Text bytes, const CatalogOptions& options);

/// Reads a set of any kind, and returns it in rank order.
Listing read_set(const RankedItems& catalog, const std::string& path, const SetOptions& options);
/// Applies `except` to the items that a set names, and puts them in rank order.
Listing finish_set(const RankedItems& catalog, Listing listing, const SetOptions& options);

}  // namespace dofsp
