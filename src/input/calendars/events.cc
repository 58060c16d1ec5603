#include "input/calendars/events.h"

#include <absl/time/civil_time.h>
#include <libical/ical.h>

#include <algorithm>
#include <tuple>
#include <utility>

namespace dofsp {
namespace {

const Zone kUtc = [](std::int64_t wall) { return wall; };

class EventReader {
 public:
  EventReader(const Text& text, Zones& zones, icalcomponent* component, std::size_t offset)
      : text_(text), zones_(zones), component_(component), offset_(offset) {}

  [[nodiscard]] std::vector<icalproperty*> all(icalproperty_kind kind) const {
    std::vector<icalproperty*> found;
    for (icalproperty* each = first(kind); each != nullptr;
         each = icalcomponent_get_next_property(component_, kind))
      found.push_back(each);
    return found;
  }

  void read_event(Events& events) const {
    Event event;
    event.offset = offset_;
    if (const char* uid = icalcomponent_get_uid(component_)) event.uid = uid;
    event.sequence = icalcomponent_get_sequence(component_);
    const icalproperty* transparency = first(ICAL_TRANSP_PROPERTY);
    event.busy = icalcomponent_get_status(component_) != ICAL_STATUS_CANCELLED &&
                 (transparency == nullptr ||
                  icalproperty_get_transp(transparency) != ICAL_TRANSP_TRANSPARENT);
    if (icalproperty* id = first(ICAL_RECURRENCEID_PROPERTY)) {
      event.replaces = time_of(id, icalproperty_get_recurrenceid(id));
      const icalparameter* range = icalproperty_get_first_parameter(id, ICAL_RANGE_PARAMETER);
      event.and_later =
          range != nullptr && icalparameter_get_range(range) == ICAL_RANGE_THISANDFUTURE;
    }
    icalproperty* start = first(ICAL_DTSTART_PROPERTY);
    if (start == nullptr && event.busy)
      text_.fail(offset_,
                 "the event that starts here has no DTSTART; export the calendar again, or remove "
                 "the event");
    if (start != nullptr || event.replaces)
      event.start =
          start != nullptr ? time_of(start, icalproperty_get_dtstart(start)) : *event.replaces;
    if (icalproperty* end = first(ICAL_DTEND_PROPERTY); end != nullptr && start != nullptr) {
      ClockTime last = time_of(end, icalproperty_get_dtend(end));
      // Old exports have single events with their ends swapped, and one must not refuse the rest.
      if (last.zone == event.start.zone && last.wall < event.start.wall &&
          first(ICAL_RRULE_PROPERTY) == nullptr) {
        std::swap(last, event.start);
        events.reversed = events.reversed.value_or(offset_);
      }
      event.length = length_to(event.start, last);
    } else if (const icalproperty* duration = first(ICAL_DURATION_PROPERTY)) {
      event.length = length_of(icalproperty_get_duration(duration));
    }
    if (event.start.is_date && event.length.days + event.length.seconds == 0) event.length.days = 1;
    for (const icalproperty* rule : all(ICAL_RRULE_PROPERTY)) {
      const std::unique_ptr<char, void (*)(void*)> written(icalproperty_get_value_as_string_r(rule),
                                                           icalmemory_free_buffer);
      event.rules.emplace_back(written ? written.get() : "");
    }
    for (icalproperty* date : all(ICAL_EXDATE_PROPERTY))
      event.excluded.push_back(time_of(date, icalproperty_get_exdate(date)));
    for (icalproperty* date : all(ICAL_RDATE_PROPERTY)) {
      const icaldatetimeperiodtype added = icalproperty_get_rdate(date);
      event.extra.push_back(icaltime_is_null_time(added.time) != 0
                                ? period_of(date, added.period)
                                : std::pair(time_of(date, added.time), event.length));
    }
    events.all.push_back(std::move(event));
  }

  void read_free_busy(Events& events) const {
    for (icalproperty* times : all(ICAL_FREEBUSY_PROPERTY)) {
      const icalparameter* type = icalproperty_get_first_parameter(times, ICAL_FBTYPE_PARAMETER);
      if (type != nullptr && icalparameter_get_fbtype(type) == ICAL_FBTYPE_FREE) continue;
      Event& event = events.all.emplace_back();
      event.offset = offset_;
      std::tie(event.start, event.length) = period_of(times, icalproperty_get_freebusy(times));
    }
    icalproperty *start = first(ICAL_DTSTART_PROPERTY), *end = first(ICAL_DTEND_PROPERTY);
    if (start == nullptr || end == nullptr) return;
    const std::pair own(time_of(start, icalproperty_get_dtstart(start)).instant(),
                        time_of(end, icalproperty_get_dtend(end)).instant());
    const auto so_far = events.covered.value_or(own);
    events.covered = {std::min(so_far.first, own.first), std::max(so_far.second, own.second)};
  }

 private:
  [[nodiscard]] icalproperty* first(icalproperty_kind kind) const {
    return icalcomponent_get_first_property(component_, kind);
  }

  [[nodiscard]] ClockTime time_of(icalproperty* property, const icaltimetype& time) const {
    const absl::CivilSecond civil(time.year, time.month, time.day, time.hour, time.minute,
                                  time.second);
    const absl::CivilDay day(time.year, time.month, time.day);
    if (time.year < 1 || day.month() != time.month || day.day() != time.day ||
        std::min({time.hour, time.minute, time.second}) < 0 || time.hour > 24 || time.minute > 59 ||
        time.second > 60)
      text_.fail(offset_,
                 "the entry that starts here has a date or a time that does not exist; correct it");
    ClockTime made{civil - absl::CivilSecond(1970), nullptr, time.is_date != 0};
    const icalparameter* named = icalproperty_get_first_parameter(property, ICAL_TZID_PARAMETER);
    if (icaltime_is_utc(time) != 0 && !made.is_date) {
      made.zone = &kUtc;
    } else if (named != nullptr && !made.is_date &&
               (made.zone = zones_.find(icalparameter_get_tzid(named))) == nullptr) {
      text_.fail(offset_,
                 "the entry that starts here names a time zone that neither the file nor this "
                 "system defines; export the calendar with its zones, or install tzdata");
    }
    return made;
  }

  [[nodiscard]] Length checked(Length length) const {
    if (length.days < 0 || length.seconds < 0)
      text_.fail(offset_, "the entry that starts here ends before it begins; correct it");
    return length;
  }

  [[nodiscard]] Length length_to(const ClockTime& start, const ClockTime& end) const {
    const bool both_zoned = start.zone != nullptr && end.zone != nullptr;
    return checked({0, both_zoned ? end.instant() - start.instant() : end.wall - start.wall});
  }

  [[nodiscard]] Length length_of(const icaldurationtype& duration) const {
    const std::int64_t sign = duration.is_neg != 0 ? -1 : 1;
    const std::int64_t days = std::int64_t{7} * duration.weeks + duration.days;
    return checked({sign * std::min<std::int64_t>(days, 4'000'000),
                    sign * (std::int64_t{3600} * duration.hours +
                            std::int64_t{60} * duration.minutes + duration.seconds)});
  }

  [[nodiscard]] std::pair<ClockTime, Length> period_of(icalproperty* property,
                                                       const icalperiodtype& period) const {
    const ClockTime start = time_of(property, period.start);
    return {start, icaltime_is_null_time(period.end) != 0
                       ? length_of(period.duration)
                       : length_to(start, time_of(property, period.end))};
  }

  const Text& text_;
  Zones& zones_;
  icalcomponent* component_;
  std::size_t offset_;
};

}  // namespace

Events read_events(const Text& text, Zones& zones, const Reporter& report) {
  Events events;
  bool warned = false;
  for_each_component(text, false, [&](Component component, std::size_t offset) {
    const EventReader reader(text, zones, component.get(), offset);
    if (icalcomponent_isa(component.get()) == ICAL_VFREEBUSY_COMPONENT)
      return reader.read_free_busy(events);
    reader.read_event(events);
    if (!reader.all(ICAL_EXRULE_PROPERTY).empty() && !std::exchange(warned, true))
      tell(report, Severity::kWarning,
           text.where(offset) +
               ": EXRULE is out of use and is ignored, so the times that it frees count as busy");
  });
  if (events.reversed)
    tell(report, Severity::kWarning,
         text.where(*events.reversed) +
             ": this event ends before it begins; taking the time between as busy");
  return events;
}

}  // namespace dofsp
