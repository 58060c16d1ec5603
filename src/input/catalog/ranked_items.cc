#include "input/catalog/ranked_items.h"

#include <absl/strings/match.h>

#include <algorithm>
#include <utility>

#include "input/catalog/set_reader.h"

namespace dofsp {

std::uint32_t RankedItems::find_one(std::string_view name) const {
  NameList names;
  names.add(name);
  std::uint32_t found = kNoItem;
  find(names, {&found, 1});
  return found;
}

BitVector RankedItems::listed(const Text& text, const SetOptions& options) const {
  return read_listed(*this, text, options);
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

BitVector read_set(const RankedItems& catalog, const std::string& path, const SetOptions& options) {
  const Text text = read_text(path, options.report);
  const bool conditions = absl::EndsWithIgnoreCase(path, ".constraints");
  BitVector items = conditions ? catalog.satisfying(text, options) : catalog.listed(text, options);
  if (items.next_one(0) == items.size()) {
    tell(options.report, Severity::kWarning,
         text.name + ": the set is empty, so nothing can be common");
  }
  return catalog.ranking().to_rank_order(std::move(items));
}

}  // namespace dofsp
