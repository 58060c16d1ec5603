#include "input/sets/free_slots.h"

#include <absl/strings/match.h>

#include <algorithm>
#include <functional>

#include "input/calendars/calendar.h"
#include "input/columns/reading.h"
#include "input/sets/tally.h"

namespace dofsp {
namespace {

struct Slot {
  Interval utc;
  Interval wall;
};

struct Slots {
  std::vector<Slot> all;
  bool zoned = false;
};

std::vector<Moment> moments_in(const Cells& cells) {
  const Survey survey = Survey::of(cells);
  if (survey.missing > 0)
    cells.fail(survey.first_missing, "is no time; give every slot a start and an end");
  const MomentReading reading(cells, survey, {.kind = ScoreKind::kDate});
  std::vector<Moment> moments;
  for (std::uint64_t row = 0; row < cells.rows; ++row) moments.push_back(reading.span(row).start);
  return moments;
}

Slots slots_of(const RankedItems& catalog, const Text& calendar) {
  const std::optional<Cells> start_cells = catalog.column("start"),
                             end_cells = catalog.column("end");
  if (!start_cells || !end_cells)
    throw InputError(calendar.name +
                     ": a calendar needs a catalog of slots, with the columns start and end; make "
                     "one with `dofsp slots`");
  const std::vector<Moment> starts = moments_in(*start_cells);
  std::vector<Moment> ends = moments_in(*end_cells);
  if (!starts.front().day) start_cells->fail(0, "has no date; give each slot's start one");
  // A last day is part of its slot, unless it is where another slot starts.
  const auto same_day = [](const Moment& a, const Moment& b) { return a.day == b.day; };
  const bool ends_exclusive =
      std::ranges::count(starts, ends.front().day, &Moment::day) +
              std::ranges::count(starts, ends.back().day, &Moment::day) >
          0 &&
      std::ranges::mismatch(starts, ends, std::not_fn(same_day)).in1 == starts.end();
  Slots slots{{}, starts.front().offset.has_value()};
  for (std::size_t row = 0; row < starts.size(); ++row) {
    const Moment& start = starts[row];
    Moment& end = ends[row];
    if (end.grain != Moment::Grain::kTime && start.grain != Moment::Grain::kTime && !ends_exclusive)
      end.minute += 1440;
    if (!end.day) end.day = *start.day + (end.minute <= start.minute ? 1 : 0);
    if (!end.offset) end.offset = start.offset;
    if (end.offset.has_value() != slots.zoned || end.utc_seconds() <= start.utc_seconds())
      end_cells->fail(
          row, "is not after its start, or has a time zone that the start lacks; correct it");
    slots.all.push_back(
        {{start.utc_seconds(), end.utc_seconds()},
         // When the clocks go back, a slot's end may read as no later than its start.
         {start.wall_seconds(), std::max(end.wall_seconds(), start.wall_seconds() + 1)}});
  }
  return slots;
}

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
  const Slots slots = slots_of(catalog, calendar);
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
