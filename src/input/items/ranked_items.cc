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

Result RankedItems::to_result(const Outcome& outcome, const Cost& cost) const {
  Result result{.status = outcome.status, .count = outcome.count, .cost = cost};
  outcome.common.for_each_one([&](std::uint64_t bit) {
    result.items.push_back(ranking_.item_at(outcome.first_rank + bit));
  });
  if (!std::ranges::is_sorted(result.items)) std::ranges::sort(result.items);
  if (outcome.status == Status::kOptimal) result.score = score(result.items.front());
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
