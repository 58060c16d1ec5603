#pragma once

#include <memory>
#include <span>
#include <string>

#include "input/items/ranked_items.h"

/// The kinds of catalog. `Catalog` in the public API says what each one is.
namespace dofsp {

/// For a version 1 job, `as_first_released` keeps the items and the ranking that dofsp 0.1 gave a
/// file, which its older nodes and its stored shares depend on.
std::shared_ptr<const RankedItems> table_catalog(Text text, const CatalogOptions& options,
                                                 bool as_first_released = false);
std::shared_ptr<const RankedItems> model_catalog(const Text& text, const Reporter& report = {});
std::shared_ptr<const RankedItems> listed_catalog(std::span<const std::string> names,
                                                  std::span<const std::string> scores, Goal goal);
std::shared_ptr<const RankedItems> scored_catalog(std::span<const double> scores, Goal goal);
std::shared_ptr<const RankedItems> ranked_catalog(std::uint64_t size);

}  // namespace dofsp
