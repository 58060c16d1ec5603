#include "input/calendars/calendar.h"

#include <algorithm>
#include <map>
#include <set>

#include "input/calendars/recurrence.h"

namespace dofsp {
namespace {

// No clock is further from UTC than this.
constexpr std::int64_t kZoneSlack = 2 * kDaySeconds;

std::int64_t day_of_wall(std::int64_t wall) {
  return (wall - (wall % kDaySeconds + kDaySeconds) % kDaySeconds) / kDaySeconds;
}

// The instances of a series that are taken out. Programs name them by instant, by clock or by day.
class Removed {
 public:
  void add(const ClockTime& named, const ClockTime& series) {
    if (named.is_date) {
      days_.insert(day_of_wall(named.wall));
    } else if (series.is_date) {
      // Exchange names an all-day instance by its midnight, in UTC too.
      days_.insert(day_of_wall(named.wall + kDaySeconds / 2));
    } else if (named.zone != nullptr && series.zone != nullptr) {
      instants_.insert(named.instant());
    } else {
      walls_.insert(named.wall);
    }
  }

  [[nodiscard]] bool has(const ClockTime& start) const {
    return days_.contains(day_of_wall(start.wall)) || walls_.contains(start.wall) ||
           (!instants_.empty() && instants_.contains(start.instant()));
  }

 private:
  std::set<std::int64_t> days_, walls_, instants_;
};

// The entries with one UID: the event itself, and those that move its instances.
struct Series {
  std::vector<const Event*> mains;
  std::map<std::int64_t, const Event*> moves;
};

// Of two copies of an entry, the later revision counts.
std::map<std::string, Series> gather_series(const std::vector<Event>& events) {
  std::map<std::string, Series> all;
  for (const Event& event : events) {
    Series& series = all[event.uid.empty() ? std::to_string(&event - events.data()) : event.uid];
    if (event.replaces) {
      const Event*& move = series.moves[event.replaces->instant()];
      if (move == nullptr || move->sequence <= event.sequence) move = &event;
      continue;
    }
    if (!series.mains.empty() && series.mains.front()->sequence < event.sequence)
      series.mains.clear();
    if (series.mains.empty() || series.mains.front()->sequence == event.sequence)
      series.mains.push_back(&event);
  }
  return all;
}

class BusyFinder {
 public:
  BusyFinder(const Text& text, Interval span)
      : span_{span.begin - kZoneSlack, span.end + kZoneSlack}, recurrences_(text) {}

  void add(const Series& series) {
    for (const auto& [instant, move] : series.moves) {
      if (move->busy) add_instance(move->start, move->length);
    }
    for (const Event* main : series.mains) add_main(*main, series);
  }

  BusyTimes busy;

 private:
  void add_instance(const ClockTime& start, const Length& length) {
    const std::int64_t last_wall = start.wall + length.days * kDaySeconds;
    if (start.wall > span_.end || last_wall + length.seconds < span_.begin) return;
    const std::int64_t begin = start.instant();
    const std::int64_t end =
        (length.days == 0 ? begin
                          : ClockTime{std::min(last_wall, span_.end), start.zone}.instant()) +
        length.seconds;
    // An event of no length still takes the slot that it falls in.
    (start.zone == nullptr ? busy.floating : busy.zoned)
        .push_back({begin, std::max(end, begin + 1)});
  }

  void add_main(const Event& main, const Series& series) {
    Removed removed;
    for (const ClockTime& time : main.excluded) removed.add(time, main.start);
    std::map<std::int64_t, const Event*> shifts;
    std::int64_t furthest_back = 0;
    for (const auto& [instant, move] : series.moves) {
      removed.add(*move->replaces, main.start);
      if (!move->and_later) continue;
      shifts[instant] = move;
      furthest_back = std::max(furthest_back, instant - move->start.instant());
    }
    if (!main.busy && shifts.empty()) return;
    const auto occur = [&](const ClockTime& start, const Length& length) {
      if (shifts.empty() && start.wall + length.days * kDaySeconds + length.seconds < span_.begin)
        return;
      if (removed.has(start)) return;
      const auto after = shifts.empty() ? shifts.end() : shifts.upper_bound(start.instant());
      if (after == shifts.begin()) return main.busy ? add_instance(start, length) : void();
      const Event& move = *std::prev(after)->second;
      const std::int64_t shift = move.start.zone == move.replaces->zone
                                     ? move.start.wall - move.replaces->wall
                                     : move.start.instant() - move.replaces->instant();
      if (move.busy) add_instance({start.wall + shift, start.zone}, move.length);
    };
    occur(main.start, main.length);
    for (const auto& [start, length] : main.extra) occur(start, length);
    for (const std::string& rule : main.rules)
      recurrences_.expand(main, rule, span_.end + furthest_back, [&](std::int64_t wall) {
        occur({wall, main.start.zone, main.start.is_date}, main.length);
      });
  }

  Interval span_;
  Recurrences recurrences_;
};

}  // namespace

BusyTimes read_calendar(const Text& text, Interval span, const Reporter& report) {
  Zones zones(text);
  const Events events = read_events(text, zones, report);
  BusyFinder finder(text, span);
  for (const auto& [uid, series] : gather_series(events.all)) finder.add(series);
  if (events.covered) finder.busy.covered = {events.covered->first, events.covered->second};
  return std::move(finder.busy);
}

}  // namespace dofsp
