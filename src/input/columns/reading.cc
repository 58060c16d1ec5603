#include "input/columns/reading.h"

#include <unordered_map>
#include <utility>

#include "input/values/amount.h"
#include "text/text.h"

namespace dofsp {

void doubt_cell(const Cells& cells, std::uint64_t row, const ColumnUse& use,
                std::string_view problem) {
  try {
    cells.fail(row, problem);
  } catch (const InputError& error) {
    if (!use.as_first_released) throw;
    tell(use.report, Severity::kWarning, error.what());
  }
}

std::optional<CellValue> Reading::value(std::uint64_t row) const {
  const std::string_view text = cells_.text(row);
  if (is_missing(text)) return std::nullopt;
  return read(row, text);
}

Ranking Reading::rank(const std::vector<std::uint32_t>& rows, Goal goal) const {
  const std::uint64_t items = rows.empty() ? cells_.rows : rows.size();
  const auto score = [&](std::uint64_t item) { return value(rows.empty() ? item : rows[item]); };
  const bool lower_wins = goal == Goal::kMinimize;
  LargeBuffer<SortEntry> entries(items);
  BitVector inexact(items);
  for (std::uint64_t item = 0; item < items; ++item) {
    const std::uint64_t row = rows.empty() ? item : rows[item];
    const std::string_view text = cells_.text(row);
    if (const auto key = is_plain_decimal_ ? Decimal::short_key(text) : std::nullopt) {
      entries[item] = {item, *key};
      continue;
    }
    const std::optional<CellValue> found =
        is_missing(text) ? std::nullopt : std::optional(read(row, text));
    entries[item] = {item, found ? found->start.key() : lower_wins ? UINT64_MAX : 0};
    if (found && (found->end || !found->start.key_is_exact())) inexact.set(item);
  }
  Ranking::Ties ties;
  // Versions and ranges share keys by the thousand, so each is read once, and not for each
  // comparison.
  std::unordered_map<std::uint64_t, std::optional<CellValue>> known;
  const auto known_score = [&](std::uint64_t item) -> const std::optional<CellValue>& {
    const auto [entry, fresh] = known.try_emplace(item);
    if (fresh) entry->second = score(item);
    return entry->second;
  };
  if (inexact.count() > 0) {
    ties.compare = [&](std::uint64_t a, std::uint64_t b) {
      if (!inexact.test(a) && !inexact.test(b)) return 0;
      const std::optional<CellValue>& first = known_score(a);
      const std::optional<CellValue>& second = known_score(b);
      if (!first || !second) return first.has_value() == lower_wins ? -1 : 1;
      return first < second ? -1 : second < first ? 1 : 0;
    };
  }
  return {std::move(entries), items, goal, ties};
}

bool Reading::orders_like(const Reading& other) const {
  const Ranking mine = rank({}, Goal::kMinimize);
  const Ranking theirs = other.rank({}, Goal::kMinimize);
  return mine.order() == theirs.order() && mine.levels().starts() == theirs.levels().starts();
}

}  // namespace dofsp
