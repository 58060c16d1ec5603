#include "input/calendars/zones.h"

#include <absl/strings/escaping.h>
#include <libical/ical.h>
#include <unicode/ucal.h>

#include <array>

#include "input/calendars/ical_time.h"
#include "input/values/moment.h"
#include "input/values/named_zone.h"

namespace dofsp {
namespace {

// libical works out every change of a zone at once, so a rule must not make many.
bool changes_yearly(icalcomponent* zone) {
  int rules = 0;
  for (icalcomponent* part = icalcomponent_get_first_component(zone, ICAL_ANY_COMPONENT);
       part != nullptr; part = icalcomponent_get_next_component(zone, ICAL_ANY_COMPONENT)) {
    for (icalproperty* rule = icalcomponent_get_first_property(part, ICAL_RRULE_PROPERTY);
         rule != nullptr; rule = icalcomponent_get_next_property(part, ICAL_RRULE_PROPERTY)) {
      const icalrecurrencetype when = icalproperty_get_rrule(rule);
      const auto several = [](const short* list) {
        return list[0] != ICAL_RECURRENCE_ARRAY_MAX && list[1] != ICAL_RECURRENCE_ARRAY_MAX;
      };
      if (++rules > 200 || when.freq != ICAL_YEARLY_RECURRENCE || several(when.by_hour) ||
          several(when.by_minute) || several(when.by_second) || several(when.by_day) ||
          several(when.by_month))
        return false;
    }
  }
  return icalcomponent_get_first_component(zone, ICAL_ANY_COMPONENT) != nullptr;
}

std::optional<absl::TimeZone> windows_zone(const std::string& name) {
  const std::u16string wide(name.begin(), name.end());
  std::array<UChar, 64> id{};
  UErrorCode status = U_ZERO_ERROR;
  const int size =
      ucal_getTimeZoneIDForWindowsID(wide.c_str(), -1, nullptr, id.data(), id.size(), &status);
  if (U_FAILURE(status) != 0 || size <= 0) return std::nullopt;
  return named_zone(std::string(id.begin(), id.begin() + size));
}

// Some programs put a path of their own first, as in /mozilla.org/20050126_1/Europe/Berlin.
std::optional<absl::TimeZone> zone_at_end(const std::string& name) {
  for (std::size_t slash = name.find('/'); slash != name.npos && name.size() < 200;
       slash = name.find('/', slash + 1)) {
    if (auto zone = named_zone(name.substr(slash + 1))) return zone;
  }
  return std::nullopt;
}

Zone by_system(const absl::TimeZone& zone) {
  return [zone](std::int64_t wall) {
    return absl::ToUnixSeconds(zone.At(absl::CivilSecond(1970) + wall).pre);
  };
}

Zone by_definition(const std::shared_ptr<icaltimezone>& zone) {
  return [zone](std::int64_t wall) {
    const auto offset_at = [&](std::int64_t utc) {
      icaltimetype time = floating_time(utc, false);
      return icaltimezone_get_utc_offset_of_utc_time(zone.get(), &time, nullptr);
    };
    const int before = offset_at(wall - 86'400), after = offset_at(wall + 86'400);
    return wall - (before == after || offset_at(wall - before) == before ||
                           offset_at(wall - after) != after
                       ? before
                       : after);
  };
}

}  // namespace

Zones::Zones(const Text& text) {
  for_each_component(text, true, [&](Component component, std::size_t /*offset*/) {
    const std::shared_ptr<icaltimezone> zone(
        icaltimezone_new(), [](icaltimezone* each) { icaltimezone_free(each, 1); });
    if (!changes_yearly(component.get()) ||
        icaltimezone_set_component(zone.get(), component.get()) == 0)
      return;
    static_cast<void>(component.release());
    defined_.emplace(icaltimezone_get_tzid(zone.get()), zone);
  });
}

const Zone* Zones::find(const std::string& coded) {
  if (const auto known = found_.find(coded); known != found_.end()) return &known->second;
  const std::string name = absl::HexStringToBytes(coded.substr(1));
  // A file's own rules often cover only the years that it had events in. A bare "EST" or "CET" in
  // the system's data may mean another thing than the file does.
  std::optional<absl::TimeZone> zone =
      name.find('/') != name.npos ? named_zone(name) : std::nullopt;
  if (!zone && defined_.contains(coded))
    return &(found_[coded] = by_definition(defined_.at(coded)));
  if (!zone) zone = named_zone(name);
  if (!zone) zone = zone_at_end(name);
  if (!zone) zone = windows_zone(name);
  if (!zone && (name.starts_with("GMT") || name.starts_with("UTC"))) {
    const std::optional<Moment> noon = Moment::parse("12:00 " + name);
    if (noon && noon->offset) zone = absl::FixedTimeZone(60 * *noon->offset);
  }
  return zone ? &(found_[coded] = by_system(*zone)) : nullptr;
}

}  // namespace dofsp
