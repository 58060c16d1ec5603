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
  /// `ranked` is in rank order, and was read with these options.
  static Set set(const Catalog& catalog, Listing ranked, const SetOptions& options = {}) {
    Set made(catalog.items_, std::make_shared<const BitVector>(std::move(ranked.items)));
    if (!ranked.ratings.empty())
      made.rated_ = std::make_shared<Rated>(
          Rated{Scale::parse(options.ratings.scale), std::move(ranked.ratings)});
    return made;
  }

  /// Throws `InputError` unless the set was made from this catalog.
  static const std::shared_ptr<const BitVector>& bits(const Set& set, const Catalog& catalog) {
    if (set.items_ != catalog.items_)
      throw InputError("a set was made from another catalog; make every set from the one given");
    return set.bits_;
  }

  /// What the set's party puts into a run. Throws `InputError` if it lacks ratings that are needed.
  static std::shared_ptr<const BitVector> input(const Set& set, const Catalog& catalog,
                                                const Criteria& criteria) {
    if (!criteria.sums()) return bits(set, catalog);
    if (!set.rated_)
      throw InputError(
          "a total needs ratings, and a set has none; read it with the question's ratings");
    return std::make_shared<BitVector>(criteria.rated_input(*bits(set, catalog), *set.rated_));
  }
};

}  // namespace dofsp
