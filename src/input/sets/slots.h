#pragma once

#include <optional>
#include <vector>

#include "input/calendars/calendar.h"
#include "input/items/ranked_items.h"
#include "input/values/span.h"

/// Catalogs whose items each have a start and an end.
namespace dofsp {

struct Slot {
  Interval utc;
  Interval wall;
};

struct Slots {
  std::vector<Slot> all;  ///< By item.
  bool zoned = false;
};

bool has_slots(const RankedItems& catalog);
/// Of a catalog that has them. Throws `InputError` for one that cannot be read.
Slots slots_of(const RankedItems& catalog);

/// A range with a date, such as 2027-03-01 09:00-12:00.
std::optional<Span> window_in(std::string_view text, DateOrder order);

/// Finds the slots of such a range.
class SlotFinder {
 public:
  explicit SlotFinder(Slots slots);

  /// Those that it holds whole, or else those that it touches. Nothing if only one side has a zone.
  [[nodiscard]] std::optional<std::vector<std::uint32_t>> in(const Span& window, bool whole) const;

 private:
  Slots slots_;
  std::vector<std::uint32_t> by_start_;
  std::int64_t longest_ = 0;
};

}  // namespace dofsp
