#include "input/sets/free_slots.h"

#include <absl/strings/match.h>

#include <algorithm>

#include "input/calendars/calendar.h"
#include "input/sets/slots.h"
#include "input/sets/tally.h"

namespace dofsp {
namespace {

// Sorted, and with those that overlap made one.
std::vector<Interval> merged(std::vector<Interval> times) {
  std::ranges::sort(times);
  std::vector<Interval> apart;
  for (const Interval& each : times) {
    if (apart.empty() || each.begin > apart.back().end) apart.push_back(each);
    apart.back().end = std::max(apart.back().end, each.end);
  }
  return apart;
}

bool overlaps(const std::vector<Interval>& apart, Interval slot) {
  const auto next = std::ranges::upper_bound(apart, slot.begin, {}, &Interval::end);
  return next != apart.end() && next->begin < slot.end;
}

}  // namespace

bool is_calendar(std::string_view bytes) {
  bytes = bytes.substr(0, 1000);
  bytes.remove_prefix(std::min(bytes.find_first_not_of("\xEF\xBB\xBF \t\r\n"), bytes.size()));
  return absl::StartsWithIgnoreCase({bytes.data(), bytes.size()}, "BEGIN:VCALENDAR");
}

BitVector free_slots(const RankedItems& catalog, const Text& calendar, const SetOptions& options) {
  if (!has_slots(catalog))
    throw InputError(calendar.name +
                     ": a calendar needs a catalog of slots, with the columns start and end; make "
                     "one with `dofsp slots`");
  const Slots slots = slots_of(catalog);
  Interval span = slots.all.front().utc;
  for (const Slot& slot : slots.all)
    span = {std::min(span.begin, slot.utc.begin), std::max(span.end, slot.utc.end)};
  BusyTimes busy = read_calendar(calendar, span, options.report);
  if (!slots.zoned && !busy.zoned.empty()) {
    throw InputError(calendar.name +
                     ": its events have time zones, and the catalog's slots have none; write them "
                     "like 2027-03-01T09:00+01:00, as `dofsp slots` does");
  }
  const std::vector<Interval> zoned = merged(std::move(busy.zoned)),
                              floating = merged(std::move(busy.floating));
  BitVector free(catalog.size());
  for (std::uint64_t item = 0; item < catalog.size(); ++item) {
    if (!overlaps(zoned, slots.all[item].utc) && !overlaps(floating, slots.all[item].wall))
      free.set(item);
  }
  if (busy.covered && (busy.covered->begin > span.begin || busy.covered->end < span.end)) {
    doubt_set(calendar, 0, options,
              "it says nothing about some of the catalog's slots, which count as free; export it "
              "for all of their dates");
  } else if (free.count() == catalog.size()) {
    tell(options.report, Severity::kNote, calendar.name + ": no busy time falls in any slot");
  }
  return free;
}

}  // namespace dofsp
