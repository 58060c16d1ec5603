#pragma once

#include <string>

#include "dofsp/options.h"
#include "input/items/ranked_items.h"

namespace dofsp::test {

/// The items best first, with '=' between those that tie.
std::string order_of(const RankedItems& items);

/// That order for a table named f, or the error.
std::string ranked(const std::string& content, const CatalogOptions& options = {"s"});

/// Collects messages, one a line, each led by its severity.
Reporter record_in(std::string& told);

struct Read {
  std::string items;  ///< In catalog order and parted by '|', or the error.
  std::string told;
};

/// Reads a catalog and a set from files, as the program does.
Read read_files(const std::string& catalog, const std::string& set, SetOptions options = {},
                const CatalogOptions& catalog_options = {}, const std::string& set_name = "set");

}  // namespace dofsp::test
