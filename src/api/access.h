#pragma once

#include <memory>
#include <utility>

#include "dofsp/catalog.h"
#include "dofsp/result.h"
#include "input/catalog/ranked_items.h"
#include "problem/outcome.h"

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
  static const BitVector& bits(const Set& set) { return *set.bits_; }
  static bool belongs(const Set& set, const Catalog& catalog) {
    return set.items_ == catalog.items_;
  }
};

/// Turns ranks back into items.
Result to_result(const RankedItems& items, const Outcome& outcome, const Cost& cost);

}  // namespace dofsp
