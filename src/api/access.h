#pragma once

#include <memory>
#include <utility>

#include "dofsp/catalog.h"
#include "dofsp/result.h"
#include "input/catalog/domain.h"
#include "problem/outcome.h"

namespace dofsp {

/// Opens the public types to the rest of dofsp.
struct Access {
  static Catalog catalog(std::shared_ptr<const Domain> domain) {
    return Catalog(std::move(domain));
  }
  static const Domain& domain(const Catalog& catalog) { return *catalog.domain_; }
  /// `ranked` is in rank order.
  static Set set(const Catalog& catalog, BitVector ranked) {
    return {catalog.domain_, std::make_shared<const BitVector>(std::move(ranked))};
  }
  static const BitVector& bits(const Set& set) { return *set.bits_; }
  static bool belongs(const Set& set, const Catalog& catalog) {
    return set.domain_ == catalog.domain_;
  }
};

/// Turns ranks back into items.
Result to_result(const Domain& domain, const Outcome& outcome, const Cost& cost);

}  // namespace dofsp
