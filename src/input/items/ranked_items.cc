#include "input/items/ranked_items.h"

#include <algorithm>

namespace dofsp {

std::uint32_t RankedItems::find_one(std::string_view name, DateOrder dates) const {
  NameList names;
  names.add(name);
  std::uint32_t found = kNoItem;
  find(names, {&found, 1}, dates);
  return found;
}

BitVector RankedItems::satisfying(const Text& text, const SetOptions& /*options*/) const {
  throw InputError(text.name +
                   ": conditions need a model or a catalog with columns; give a list of items");
}

Result RankedItems::to_result(const Outcome& outcome, const Criteria& criteria,
                              std::size_t answered, const Cost& cost) const {
  Result result{.status = outcome.status, .count = outcome.count, .cost = cost};
  outcome.for_each_group([&](const Opening& where, const BitVector& bits) {
    Group group;
    bits.for_each_one([&](std::uint64_t bit) {
      group.items.push_back(ranking_.item_at(where.ranks.begin + bit));
    });
    if (!std::ranges::is_sorted(group.items)) std::ranges::sort(group.items);
    if (outcome.status == Status::kOptimal) {
      group.score = score(group.items.front());
      group.total = criteria.total(where.key, answered);
      if (criteria.top > 0) result.ranking.push_back(group);
    }
    if (!result.items.empty()) {
      result.items.insert(result.items.end(), group.items.begin(), group.items.end());
      return;
    }
    result.items = std::move(group.items);
    result.score = group.score;
    result.total = group.total;
  });
  return result;
}

Digest RankedItems::digest() const {
  Hasher hasher("dofsp catalog 1");
  hasher.add(size());
  hash_items(hasher);
  for (const auto* numbers : {&ranking_.order(), &ranking_.levels().starts()}) {
    hasher.add(numbers->data(), numbers->size() * sizeof(std::uint32_t));
  }
  return hasher.finish();
}

}  // namespace dofsp
