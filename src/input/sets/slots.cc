#include "input/sets/slots.h"

#include <algorithm>
#include <functional>
#include <numeric>
#include <utility>

#include "input/columns/reading.h"

namespace dofsp {
namespace {

std::vector<Moment> moments_in(const Cells& cells) {
  const Survey survey = Survey::of(cells);
  if (survey.missing > 0)
    cells.fail(survey.first_missing, "is no time; give every slot a start and an end");
  const MomentReading reading(cells, survey, {.kind = ScoreKind::kDate});
  std::vector<Moment> moments;
  for (std::uint64_t row = 0; row < cells.rows; ++row) moments.push_back(reading.span(row).start);
  return moments;
}

}  // namespace

bool has_slots(const RankedItems& catalog) {
  return catalog.column("start") && catalog.column("end");
}

Slots slots_of(const RankedItems& catalog) {
  const std::optional<Cells> start_cells = catalog.column("start"),
                             end_cells = catalog.column("end");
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

std::optional<Span> window_in(std::string_view text, DateOrder order) {
  std::optional<Span> span = Span::parse(text, order);
  if (!span || !span->end || !span->start.day || span->start.in_doubt ||
      span->end->grain == Moment::Grain::kPeriod)
    return std::nullopt;
  if (span->end->grain == Moment::Grain::kDay) span->end->minute += 1440;
  return span;
}

SlotFinder::SlotFinder(Slots slots) : slots_(std::move(slots)), by_start_(slots_.all.size()) {
  std::iota(by_start_.begin(), by_start_.end(), 0U);
  std::ranges::sort(by_start_, {}, [&](std::uint32_t item) { return slots_.all[item].utc; });
  for (const Slot& slot : slots_.all) longest_ = std::max(longest_, slot.utc.end - slot.utc.begin);
}

std::optional<std::vector<std::uint32_t>> SlotFinder::in(const Span& window, bool whole) const {
  if (window.start.offset.has_value() != slots_.zoned) return std::nullopt;
  const Interval times{window.start.utc_seconds(), window.end->utc_seconds()};
  const auto start_of = [&](std::uint32_t item) { return slots_.all[item].utc.begin; };
  std::vector<std::uint32_t> items;
  for (auto item =
           std::ranges::lower_bound(by_start_, times.begin - (whole ? 0 : longest_), {}, start_of);
       item != by_start_.end() && start_of(*item) < times.end; ++item) {
    const std::int64_t end = slots_.all[*item].utc.end;
    if (whole ? end <= times.end : end > times.begin) items.push_back(*item);
  }
  return items;
}

}  // namespace dofsp
