#include "dofsp/slots.h"

#include <fmt/format.h>

#include <algorithm>

#include "dofsp/error.h"
#include "input/values/moment.h"
#include "input/values/named_zone.h"
#include "problem/limits.h"
#include "text/unicode.h"

namespace dofsp {
namespace {

absl::TimeZone slot_zone(const std::string& name) {
  if (const auto zone = named_zone(name)) return *zone;
  const std::optional<Moment> fixed = name.starts_with('+') || name.starts_with('-')
                                          ? Moment::parse_iso("00:00" + name)
                                          : std::nullopt;
  if (fixed && fixed->offset) return absl::FixedTimeZone(60 * *fixed->offset);
  throw InputError(fmt::format(
      "there is no time zone {}; give one such as Europe/Berlin, UTC or +01:00, or install tzdata",
      quote(name)));
}

std::string slot_time(absl::Time time, const absl::TimeZone& zone) {
  return absl::FormatTime(zone == absl::UTCTimeZone() ? "%E4Y-%m-%dT%H:%MZ" : "%E4Y-%m-%dT%H:%M%Ez",
                          time, zone);
}

}  // namespace

std::string make_slots(const SlotOptions& options) {
  using namespace std::chrono_literals;
  const absl::TimeZone zone = slot_zone(options.zone);
  const std::chrono::minutes every = options.every.value_or(options.length);
  const std::int64_t first = options.from.time_since_epoch().count(),
                     last = options.to.time_since_epoch().count();
  if (last < first) throw InputError("the last day is before the first; swap them");
  if (first < 0 || last > 200'000)
    throw InputError("slots must lie in the years 1970 to 2500; correct the days");
  if (std::min(options.length, every) < 1min || std::max(options.length, every) > 48h)
    throw InputError(
        "a slot's length and its step must be from a minute to two days; correct them");
  double count = 0;
  for (const auto& [open, close] : options.hours) {
    if (open < 0h || open >= 24h || close <= open || close > open + 24h)
      throw InputError(
          "a range of hours must start within a day, and last up to a day; correct it");
    count += static_cast<double>((close - open) / every) * static_cast<double>(last - first + 1) *
             static_cast<double>(std::ranges::count(options.days, true)) / 7;
  }
  if (count > static_cast<double>(kMaxSlots))
    throw InputError("that is over the limit of 10000000 slots; give fewer days, or a longer step");

  std::vector<absl::Time> starts;
  for (std::int64_t day = first; day <= last; ++day) {
    if (!options.days.at(static_cast<std::size_t>((day + 3) % 7)))
      continue;  // 1970 began on a Thursday.
    for (const auto& [open, close] : options.hours) {
      // Hours that start in a gap start at its end, and those that end in a repeat take both.
      const auto at = [&](std::chrono::minutes clock) {
        return zone.At(absl::CivilMinute(1970) + 1440 * day + clock.count());
      };
      const auto opens = at(open), closes = at(close);
      const absl::Time end = closes.kind == closes.SKIPPED ? closes.trans : closes.post;
      for (absl::Time start = opens.kind == opens.SKIPPED ? opens.trans : opens.pre;
           start + absl::FromChrono(options.length) <= end; start += absl::FromChrono(every))
        starts.push_back(start);
    }
  }
  if (starts.empty())
    throw InputError("no slot fits those days and hours; widen them, or shorten the length");
  std::ranges::sort(starts);
  starts.erase(std::unique(starts.begin(), starts.end()), starts.end());
  std::string table = "start,end\n";
  for (const absl::Time start : starts)
    table += slot_time(start, zone) + ',' +
             slot_time(start + absl::FromChrono(options.length), zone) + '\n';
  return table;
}

}  // namespace dofsp
