#include "support/checks.h"

namespace dofsp::test {
namespace {

Finished slots(const std::string& from, const std::string& to, const Words& more) {
  return run(Words{"slots", "--from", from, "--to", to} + more);
}

TEST(Slots, KeepTheirHourAcrossDaylightSaving) {
  EXPECT_EQ(slots("2027-03-26", "2027-03-29",
                  {"--days", "mon-fri", "--hours", "09:00-10:30", "--length", "60m", "--every",
                   "30m", "--zone", "Europe/Berlin"})
                .out,
            "start,end\n"
            "2027-03-26T09:00+01:00,2027-03-26T10:00+01:00\n"
            "2027-03-26T09:30+01:00,2027-03-26T10:30+01:00\n"
            "2027-03-29T09:00+02:00,2027-03-29T10:00+02:00\n"
            "2027-03-29T09:30+02:00,2027-03-29T10:30+02:00\n");
}

TEST(Slots, LastTheirLengthWhileTheClocksChange) {
  const Words night = {"--hours", "01:00-04:00", "--zone", "Europe/Berlin"};
  EXPECT_EQ(slots("2027-03-28", "2027-03-28", night).out,
            "start,end\n"
            "2027-03-28T01:00+01:00,2027-03-28T03:00+02:00\n"
            "2027-03-28T03:00+02:00,2027-03-28T04:00+02:00\n");
  EXPECT_EQ(slots("2027-10-31", "2027-10-31", night).out,
            "start,end\n"
            "2027-10-31T01:00+02:00,2027-10-31T02:00+02:00\n"
            "2027-10-31T02:00+02:00,2027-10-31T02:00+01:00\n"
            "2027-10-31T02:00+01:00,2027-10-31T03:00+01:00\n"
            "2027-10-31T03:00+01:00,2027-10-31T04:00+01:00\n");
}

TEST(Slots, MayRunPastMidnight) {
  EXPECT_EQ(
      slots("2027-03-01", "2027-03-01", {"--hours", "23:00-02:00", "--length", "1h30m"}).out,
      "start,end\n2027-03-01T23:00Z,2027-03-02T00:30Z\n2027-03-02T00:30Z,2027-03-02T02:00Z\n");
}

TEST(Slots, BadOptionsNameTheirMend) {
  expect_failure(slots("2027-03-02", "2027-03-01", {}), 2, {"swap"});
  expect_failure(slots("01/03/2027", "2027-03-01", {}), 2, {"--from", "2027-03-01"});
  for (const Words& bad : std::vector<Words>{{"--zone", "Mars/Base", "no time zone"},
                                             {"--zone", "../UTC", "no time zone"},
                                             {"--days", "weekly", "mon-fri"},
                                             {"--hours", "noon", "09:00-17:00"},
                                             {"--length", "0", "whole minutes"},
                                             {"--length", "9h", "no slot fits"},
                                             {"--every", "1.5m", "whole minutes"}})
    expect_failure(slots("2027-03-01", "2027-03-02", {bad[0], bad[1]}), 2, {bad[2]});
  expect_failure(slots("2000-01-01", "2400-01-01", {"--every", "1m"}), 2, {"limit"});
}

}  // namespace
}  // namespace dofsp::test
