#include <fmt/format.h>

#include "support/checks.h"
#include "support/reading.h"

namespace dofsp::test {
namespace {

// Monday mornings in Berlin, whose clocks go forward on 28 March. Each is named by its day.
constexpr const char* kMondays =
    "name,start,end\n"
    "15,2027-03-15T09:00+01:00,2027-03-15T10:00+01:00\n"
    "22,2027-03-22T09:00+01:00,2027-03-22T10:00+01:00\n"
    "29,2027-03-29T09:00+02:00,2027-03-29T10:00+02:00\n"
    "5,2027-04-05T09:00+02:00,2027-04-05T10:00+02:00\n";

// Lines are parted by '|' here.
std::string part(const std::string& kind, std::string lines) {
  std::ranges::replace(lines, '|', '\n');
  return fmt::format("BEGIN:{0}\n{1}\nEND:{0}\n", kind, lines);
}

std::string event(const std::string& lines) {
  return part("VEVENT", "UID:secret|SUMMARY:secret|" + lines);
}

std::string weekly(const std::string& more = "", const std::string& zone = "Europe/Berlin") {
  return event(
      fmt::format("DTSTART;TZID={}:20260105T090000|DURATION:PT1H|RRULE:FREQ=WEEKLY{}", zone, more));
}

Read diary(const std::string& parts, const std::string& slots = kMondays) {
  Read read = read_files(slots, "BEGIN:VCALENDAR\nVERSION:2.0\n" + parts + "END:VCALENDAR\n");
  EXPECT_THAT(read.items + read.told, Not(HasSubstr("secret")));
  return read;
}

std::string free_days(const std::string& parts) { return diary(parts).items; }

TEST(Calendar, AnEventTakesTheSlotsThatItOverlaps) {
  EXPECT_EQ(free_days(event("DTSTART:20270322T085900Z|DTEND:20270329T070000Z")), "15|29|5");
  EXPECT_EQ(free_days(event("DTSTART:20270322T090000Z|DTEND:20270329T070100Z")), "15|22|5");
  EXPECT_EQ(free_days(event("DTSTART:20270322T083000Z")), "15|29|5");
  EXPECT_EQ(free_days(event("DTSTART:20270323T000000Z|DTEND:20270322T000000Z")), "15|29|5");
  EXPECT_EQ(free_days(event("DTSTART;TZID=GMT+0100:20270322T090000")), "15|29|5");
  for (const std::string mark : {"STATUS:CANCELLED", "TRANSP:TRANSPARENT"})
    EXPECT_EQ(free_days(event("DTSTART:20270322T080000Z|DURATION:PT1H|" + mark)), "15|22|29|5");
}

TEST(Calendar, DaysAndTimesWithNoZoneAreOnTheSlotsClock) {
  EXPECT_EQ(free_days(event("DTSTART;VALUE=DATE:20270322")), "15|29|5");
  EXPECT_EQ(free_days(event("DTSTART;VALUE=DATE:20270316|DTEND;VALUE=DATE:20270329")), "15|29|5");
  EXPECT_EQ(free_days(event("DTSTART;VALUE=DATE:19900405|RRULE:FREQ=YEARLY")), "15|22|29");
  EXPECT_EQ(free_days(event("DTSTART:20270322T090000|DURATION:PT1H|RRULE:FREQ=WEEKLY;COUNT=2")),
            "15|5");
  EXPECT_EQ(diary(event("DTSTART;VALUE=DATE:20270301"),
                  "n,start,end\na,2027-03-01T00:00+13:00,2027-03-01T01:00+13:00\nb,2027-03-02T00:"
                  "00+13:00,2027-03-02T01:00+13:00\n")
                .items,
            "b");
}

TEST(Calendar, ASeriesKeepsItsHourAcrossDaylightSaving) {
  EXPECT_EQ(free_days(weekly()), "");
  EXPECT_EQ(free_days(weekly("", "W. Europe Standard Time")), "");
  EXPECT_EQ(free_days(weekly("", "/example.org/2005/Europe/Berlin")), "");
  EXPECT_EQ(free_days(event("DTSTART:20260105T080000Z|DURATION:PT1H|RRULE:FREQ=WEEKLY")), "29|5");
  const std::string zone =
      part("VTIMEZONE", "TZID:(UTC+01:00) Amsterdam\\, Berlin|" +
                            part("STANDARD",
                                 "DTSTART:16010101T030000|TZOFFSETFROM:+0200|TZOFFSETTO:+0100|"
                                 "RRULE:FREQ=YEARLY;BYDAY=-1SU;BYMONTH=10") +
                            part("DAYLIGHT",
                                 "DTSTART:16010101T020000|TZOFFSETFROM:+0100|TZOFFSETTO:+0200|"
                                 "RRULE:FREQ=YEARLY;BYDAY=-1SU;BYMONTH=3"));
  EXPECT_EQ(free_days(weekly("", "\"(UTC+01:00) Amsterdam, Berlin\"") + zone), "");
  EXPECT_THAT(free_days(weekly("", "secret/Place")),
              HasSubstr(":3: the entry that starts here names a time zone"));
}

TEST(Calendar, ASeriesEndsSkipsAndGrows) {
  EXPECT_EQ(free_days(weekly(";UNTIL=20270329T070000Z")), "5");
  EXPECT_EQ(free_days(weekly(";UNTIL=20270329T065959Z")), "29|5");
  EXPECT_EQ(free_days(weekly(";INTERVAL=2")), "22|5");
  EXPECT_EQ(
      free_days(weekly(
          "|EXDATE;TZID=Europe/Berlin:20270315T090000,20270405T090000|EXDATE:20270329T070000Z")),
      "15|29|5");
  EXPECT_EQ(free_days(weekly(";COUNT=2|RDATE;TZID=Europe/"
                             "Berlin:20270322T090000|RDATE;VALUE=PERIOD:20270405T070000Z/PT5M")),
            "15|29");
  EXPECT_EQ(free_days(event("DTSTART:20270125T090000|DURATION:PT1H|RRULE:FREQ=MONTHLY;BYDAY=-1MO")),
            "15|22|5");
}

TEST(Calendar, AnInstanceMovesOrIsCancelled) {
  const std::string id = "RECURRENCE-ID;TZID=Europe/Berlin:20270322T090000|";
  const std::string afternoon = "DTSTART;TZID=Europe/Berlin:20270322T140000|DURATION:PT1H";
  EXPECT_EQ(free_days(event(id + afternoon) + weekly()), "22");
  EXPECT_EQ(free_days(weekly() + event(id + "STATUS:CANCELLED")), "22");
  EXPECT_EQ(free_days(weekly(";UNTIL=20270323T000000Z") +
                      event(id + "DTSTART:20270405T070000Z|DURATION:PT1H")),
            "22|29");
  EXPECT_EQ(
      free_days(weekly() +
                event("RECURRENCE-ID;RANGE=THISANDFUTURE;TZID=Europe/Berlin:20270322T090000|" +
                      afternoon)),
      "22|29|5");
}

TEST(Calendar, FreeAndBusyTimesAreRead) {
  const std::string times =
      "FREEBUSY:20270315T080000Z/PT1H,20270329T070000Z/"
      "20270329T080000Z|FREEBUSY;FBTYPE=FREE:20270322T080000Z/PT1H";
  EXPECT_EQ(free_days(part("VFREEBUSY", times)), "22|5");
  EXPECT_THAT(
      diary(part("VFREEBUSY", "DTSTART:20270301T000000Z|DTEND:20270401T000000Z|" + times)).told,
      HasSubstr("says nothing about some"));
}

TEST(Calendar, OnlyAnEventsOwnLinesCount) {
  EXPECT_EQ(free_days(event("DTSTART:2027032| 2T080000Z|DESCRIPTION:secret| END:VEVENT|" +
                            part("VALARM", "TRIGGER:-PT15M|DURATION:P30D") + "DURATION:PT1H") +
                      part("VTODO", "DTSTART:20270315T080000Z|DURATION:PT1H")),
            "15|29|5");
}

TEST(Calendar, WhatCannotBeReadIsRefusedAndNeverFree) {
  for (const std::string lines :
       {"DTSTART:secret", "DTSTART:20270231T080000Z", "DTEND:20270322T080000Z",
        "DTSTART:20270322T080000Z|DTEND:20270321T080000Z|RRULE:FREQ=DAILY",
        "DTSTART:20270322T080000Z|DTEND:secret", "DTSTART:20270322T080000Z|RRULE:FREQ=secret",
        "DTSTART:20270322T080000Z|EXDATE:secret"})
    EXPECT_THAT(free_days(event(lines)), HasSubstr("/set:")) << lines;
  EXPECT_THAT(read_files(kMondays, "BEGIN:VCALENDAR\n" + weekly()).items, HasSubstr("cut"));
  EXPECT_THAT(diary(weekly(), "slot\na\n").items, HasSubstr("dofsp slots"));
  EXPECT_THAT(diary(weekly(), "start,end\n2027-03-01T09:00,2027-03-01T10:00\n").items,
              HasSubstr("slots have none"));
}

TEST(Calendar, ExpansionIsBounded) {
  for (const std::string rule : {"FREQ=SECONDLY", "FREQ=SECONDLY;BYMONTH=2;BYMONTHDAY=30"})
    EXPECT_THAT(free_days(event("DTSTART:19700101T000000Z|RRULE:" + rule)),
                HasSubstr("limit of 1000000"));
  EXPECT_EQ(free_days(event("DTSTART:20280101T000000Z|RRULE:FREQ=SECONDLY")), "15|22|29|5");
}

}  // namespace
}  // namespace dofsp::test
