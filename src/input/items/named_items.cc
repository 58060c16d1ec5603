#include "input/items/named_items.h"

#include <fmt/format.h>

#include <algorithm>
#include <future>
#include <utility>

#include "problem/limits.h"
#include "text/unicode.h"

namespace dofsp {

void NamedItems::build(NameList rows, const std::function<std::unique_ptr<Reading>()>& read_scores,
                       Goal goal, DateOrder dates) {
  check_item_count(rows.size());
  // Repeats are rare, so a large catalog is ranked beside its indexing as if it had none.
  const auto policy = rows.size() > 100'000 ? std::launch::async : std::launch::deferred;
  auto index = std::async(policy, [&rows] { return NameIndex(std::move(rows)); });
  const std::unique_ptr<Reading> scores = read_scores();
  if (scores) ranking_ = scores->rank({}, goal);
  index_ = index.get();
  if (!index_.repeats().empty()) drop_repeats();
  if (!scores) {
    ranking_ = Ranking(index_.names().size());
  } else if (!repeats_.empty()) {
    check_repeats(*scores);
    ranking_ = scores->rank(first_rows_, goal);
  }
  spellings_.emplace(index_, item_columns().size(), dates);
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

void NamedItems::check_repeats(const Reading& values) const {
  const Cells& cells = values.cells();
  for (const auto& [row, first] : repeats_) {
    if (values.value(row) == values.value(first)) continue;
    const auto item = static_cast<std::uint64_t>(std::ranges::lower_bound(first_rows_, first) -
                                                 first_rows_.begin());
    const std::string here = quote(trim(cells.text(row)));
    throw InputError(fmt::format("{}: {} has two different values of {}: {} here and {} at {}; {}",
                                 cells.where(row), quote(name(item)), quote(cells.column), here,
                                 quote(trim(cells.text(first))), cells.where(first),
                                 mend_for_repeats()));
  }
}

void NamedItems::find(const NameList& names, std::span<std::uint32_t> found,
                      DateOrder dates) const {
  index_.find(names, found);
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (found[i] == kNoItem) found[i] = spellings_->find(names[i], dates);
  }
}

void NamedItems::hash_items(Hasher& hasher) const {
  const NameList& names = index_.names();
  hasher.add("names").add(names.text());
  hasher.add(names.bounds().data(), names.bounds().size() * sizeof(std::uint32_t));
}

}  // namespace dofsp
