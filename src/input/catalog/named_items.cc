#include "input/catalog/named_items.h"

#include <fmt/format.h>

#include <algorithm>
#include <future>
#include <utility>

#include "problem/limits.h"
#include "text/unicode.h"

namespace dofsp {

void NamedItems::build(NameList rows, const std::optional<Cells>& scores, Goal goal) {
  check_item_count(rows.size());
  // Repeats are rare, so a large catalog is ranked beside its indexing as if it had none.
  const auto policy = rows.size() > 100'000 ? std::launch::async : std::launch::deferred;
  auto index = std::async(policy, [&rows] { return NameIndex(std::move(rows)); });
  std::optional<ValueColumn> values;
  if (scores) {
    values.emplace(*scores, true);
    ranking_ = values->rank({}, goal);
  }
  index_ = index.get();
  if (!index_.repeats().empty()) drop_repeats();
  if (!scores) {
    ranking_ = Ranking(index_.names().size());
  } else if (!repeats_.empty()) {
    check_repeats(*values, *scores);
    ranking_ = values->rank(first_rows_, goal);
  }
}

void NamedItems::drop_repeats() {
  repeats_ = index_.repeats();
  NameList unique;
  auto repeat = repeats_.begin();
  for (std::uint32_t row = 0; row < index_.names().size(); ++row) {
    if (repeat != repeats_.end() && repeat->first == row) {
      ++repeat;
    } else {
      first_rows_.push_back(row);
      unique.add(index_.names()[row]);
    }
  }
  index_ = {};
  index_ = NameIndex(std::move(unique));
}

void NamedItems::check_repeats(const ValueColumn& values, const Cells& cells) const {
  for (const auto& [row, first] : repeats_) {
    if (values.value(row) == values.value(first)) continue;
    const auto item = static_cast<std::uint64_t>(std::ranges::lower_bound(first_rows_, first) -
                                                 first_rows_.begin());
    const std::string here = quote(trim(cells.text(row)));
    throw InputError(
        fmt::format("{}: {} has two different values of {}: {} here and {} at {}; keep one "
                    "row, or choose another item column with --item",
                    cells.where(row), quote(name(item)), quote(cells.column), here,
                    quote(trim(cells.text(first))), cells.where(first)));
  }
}

void NamedItems::find(const NameList& names, std::span<std::uint32_t> found) const {
  index_.find(names, found);
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (found[i] == kNoItem) found[i] = find_in_any_case(names[i]);
  }
}

std::uint32_t NamedItems::find_in_any_case(std::string_view name) const {
  std::call_once(folded_once_, [this] {
    NameList changed;
    for (std::uint32_t item = 0; item < index_.names().size(); ++item) {
      const std::string folded = fold_case(index_.names()[item]);
      if (folded == index_.names()[item]) continue;
      changed.add(folded);
      folded_items_.push_back(item);
    }
    folded_ = NameIndex(std::move(changed));
    for (const auto& repeat : folded_.repeats()) folded_items_[repeat.second] = kManyItems;
  });
  const std::string folded = fold_case(name);
  const std::uint32_t unchanged = index_.find(folded);
  const std::uint32_t changed = folded_.find(folded);
  if (changed == kNoItem) return unchanged;
  return unchanged == kNoItem ? folded_items_[changed] : kManyItems;
}

void NamedItems::hash_items(Hasher& hasher) const {
  const NameList& names = index_.names();
  hasher.add("names").add(names.text());
  hasher.add(names.bounds().data(), names.bounds().size() * sizeof(std::uint32_t));
}

}  // namespace dofsp
