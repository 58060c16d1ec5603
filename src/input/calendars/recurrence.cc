#include "input/calendars/recurrence.h"

#include <libical/ical.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <utility>

#include "input/calendars/ical_time.h"

namespace dofsp {
namespace {

template <std::size_t kSize>
std::uint64_t entries(const short (&list)[kSize]) {
  return static_cast<std::uint64_t>(std::ranges::find(list, ICAL_RECURRENCE_ARRAY_MAX) - list);
}

// How many times libical looks at, whether or not the rule then takes them.
std::uint64_t steps_of(const icalrecurrencetype& rule, std::int64_t seconds) {
  constexpr std::array<std::int64_t, 7> kPeriods = {
      1, 60, 3600, kDaySeconds, 7 * kDaySeconds, 28 * kDaySeconds, 365 * kDaySeconds};
  const auto frequency = static_cast<std::size_t>(rule.freq);
  auto steps = static_cast<std::uint64_t>(
                   seconds / (kPeriods.at(frequency) * std::max<int>(rule.interval, 1))) +
               1;
  const bool filters = entries(rule.by_month) + entries(rule.by_month_day) +
                           entries(rule.by_year_day) + entries(rule.by_day) +
                           entries(rule.by_week_no) >
                       0;
  if (rule.count > 0 && !filters) steps = std::min(steps, static_cast<std::uint64_t>(rule.count));
  for (const std::uint64_t times :
       {entries(rule.by_second), entries(rule.by_minute), entries(rule.by_hour)})
    steps *= std::max<std::uint64_t>(times, 1);
  return steps;
}

}  // namespace

void Recurrences::spend(std::uint64_t steps, const Event& event) {
  if (steps > left_) {
    text_.fail(event.offset,
               "with the event that starts here, the calendar is over the limit of 1000000 "
               "recurrences; export fewer years, or remove events that repeat very often");
  }
  left_ -= steps;
}

// The rule runs on a clock with no zone, so an event keeps its hour across daylight saving.
void Recurrences::expand(const Event& event, const std::string& rule_text, std::int64_t last_wall,
                         const std::function<void(std::int64_t)>& visit) {
  icalrecurrencetype rule = icalrecurrencetype_from_string(rule_text.c_str());
  const std::unique_ptr<char, void (*)(void*)> scale(rule.rscale, std::free);
  const auto refuse = [&] {
    text_.fail(event.offset,
               "the rule of the event that starts here cannot be followed; correct it, or remove "
               "the event");
  };
  if (rule.freq == ICAL_NO_RECURRENCE) refuse();
  const icaltimetype until = rule.until;
  const bool ends = icaltime_is_null_time(until) == 0;
  const bool ends_in_utc = ends && icaltime_is_utc(until) != 0 && event.start.zone != nullptr;
  const std::int64_t limit = wall_of(until) + (until.is_date != 0 ? kDaySeconds - 1 : 0);
  if (ends) last_wall = std::min(last_wall, limit + (ends_in_utc ? kDaySeconds : 0));
  if (last_wall < event.start.wall) return;
  std::uint64_t paid = steps_of(rule, last_wall - event.start.wall);
  spend(paid, event);

  const int count = std::exchange(rule.count, 0);
  rule.until = floating_time(last_wall, event.start.is_date);
  const std::unique_ptr<icalrecur_iterator, void (*)(icalrecur_iterator*)> times(
      icalrecur_iterator_new(rule, floating_time(event.start.wall, event.start.is_date)),
      icalrecur_iterator_free);
  if (!times) refuse();
  for (int given = 0; count == 0 || given < count; ++given) {
    const icaltimetype time = icalrecur_iterator_next(times.get());
    if (icaltime_is_null_time(time) != 0) return;
    if (paid == 0) spend(paid = 1, event);
    --paid;
    const std::int64_t wall = wall_of(time);
    if (ends_in_utc && wall > limit - kDaySeconds && (*event.start.zone)(wall) > limit) return;
    visit(wall);
  }
}

}  // namespace dofsp
