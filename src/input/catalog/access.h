#pragma once

#include <memory>
#include <utility>

#include "dofsp/catalog.h"
#include "input/items/ranked_items.h"

namespace dofsp {

/// Opens the public types to the rest of dofsp.
struct Access {
  static Catalog catalog(std::shared_ptr<const RankedItems> items) {
    return Catalog(std::move(items));
  }
  static const RankedItems& items(const Catalog& catalog) { return *catalog.items_; }
  /// `ranked` is in rank order.
  static Set set(const Catalog& catalog, BitVector ranked) {
    return {catalog.items_, std::make_shared<const BitVector>(std::move(ranked))};
  }
  /// Throws `InputError` unless the set was made from this catalog.
  static const std::shared_ptr<const BitVector>& bits(const Set& set, const Catalog& catalog) {
    if (set.items_ != catalog.items_)
      throw InputError("a set was made from another catalog; make every set from the one given");
    return set.bits_;
  }
};

}  // namespace dofsp
