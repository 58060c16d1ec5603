#include <map>
#include <set>
#include <sstream>

#include "support/checks.h"

namespace dofsp::test {
namespace {

std::set<std::string> line_set(const std::string& text) {
  std::istringstream in(text);
  std::set<std::string> lines;
  for (std::string line; std::getline(in, line);) lines.insert(line.substr(0, 16));
  return lines;
}

TEST(PublicFiles, CalendarsOfFivePrograms) {
  SKIP_WITHOUT_PUBLIC_DATA();
  for (const auto& [name, first, last, busy] :
       {std::tuple<std::string, std::string, std::string, std::size_t>{"thunderbird", "2024-03-26",
                                                                       "2025-05-19", 102},
        {"google", "2020-09-15", "2021-11-08", 756},
        {"exchange", "2020-04-26", "2021-06-19", 2},
        {"davx5", "2019-10-15", "2020-12-07", 14},
        {"nextcloud", "2019-03-18", "2020-05-11", 3}}) {
    const std::string slots =
        run({"slots", "--from", first, "--to", last, "--hours", "00:00-24:00"}).out;
    const std::string calendar = public_data("calendars/" + name + ".ics");
    std::set<std::string> taken = line_set(slots.substr(slots.find('\n') + 1));
    for (const std::string& slot :
         line_set(run({"intersect", "--catalog", "-", calendar, calendar}, slots).out))
      taken.erase(slot);
    EXPECT_EQ(taken.size(), busy) << name;
    EXPECT_EQ(taken, line_set(read_file(public_data("calendars/" + name + ".busy")))) << name;
  }
}

TEST(PublicFiles, Workbooks) {
  SKIP_WITHOUT_PUBLIC_DATA();
  const auto ask = [](const std::string& name, const Words& words) {
    const std::string book = public_data("workbooks/" + name);
    return run(words + Words{"--catalog", book, book, book});
  };
  EXPECT_EQ(ask("nebraska.xlsx", {"count", "--item", "county"}).out, "35\n");
  EXPECT_EQ(ask("nebraska.xlsx", {"count", "--item", "fips"}).out, "35\n");
  EXPECT_EQ(ask("nebraska.xlsx", {"solve", "--item", "fips", "--minimize", "fips"}).out, "31001\n");
  const Finished earliest = ask("sheets.xlsx", {"solve", "--minimize", "date"});
  EXPECT_EQ(earliest.out, "Chicago Tribune\n");
  EXPECT_THAT(earliest.err, AllOf(HasSubstr("1920-01-01"), HasSubstr("ranking last 2 rows")));
}

TEST(PublicFiles, SmallCases) {
  SKIP_WITHOUT_PUBLIC_DATA();
  struct Case {
    Words folders, command;
    std::string out, err{};
  };
  const Words cheapest = {"solve", "--minimize", "price"},
              soonest = {"solve", "--minimize", "slot"};
  for (const Case& each : std::vector<Case>{
           {{"yes-no-column", "tick-column"}, {"solve"}, "2027-03-01T11:00Z\n"},
           {{"diary-as-table"}, {"solve", "--strict"}, "", "busy times"},
           {{"two-column-key-unnamed"}, {"intersect"}, "Mon\n", "--item day,time"},
           {{"headerless-catalog"}, {"solve"}, "TLSv1.2\n", "--no-header"},
           {{"headerless-catalog"}, {"solve", "--no-header"}, "TLSv1.3\n"},
           {{"version-score"}, {"solve", "--maximize", "version"}, "3.12\n"},
           {{"version-constraint"}, {"intersect"}, "3.9\n3.10\n3.12\n"},
           {{"time-range"}, {"solve", "--minimize", "when"}, "morning\n"},
           {{"total-row"}, {"solve", "--maximize", "seats"}, "Old Mill\n", "totals"},
           {{"blank-score"}, cheapest, "Town Library\n", "2 rows"},
           {{"footer-line", "text-constraint", "date-constraint"}, cheapest, "Town Library\n"},
           {{"unit-suffix"}, cheapest, "small\n"},
           {{"us-dates", "dotted-dates"}, {"solve", "--minimize", "day"}, "Boat House\n"},
           {{"am-pm"}, soonest, "9:00 AM\n"},
           {{"version-three-part"}, {"solve", "--maximize", "version"}, "1.10.0\n"},
           {{"two-column-key"}, cheapest + Words{"--item", "room,day"}, "North,Tue\n"},
           {{"same-instant"}, soonest, "2027-03-01T09:00Z\n"},
           {{"slot-resaved"}, soonest, "2027-03-01T10:00\n"},
           {{"poll-export-wide"}, {"solve"}, "2027-03-01T10:00Z\n"},
           {{"double-space", "inline-comment", "one-line-set"}, cheapest, "Boat House\n"},
           {{"hint-header"}, cheapest, "Old Mill\n", "was 'Boat House' meant?"},
           {{"hosts-format"}, {"intersect"}, "", "parted by spaces"}}) {
    for (const std::string& folder : each.folders) {
      std::map<std::string, std::string> files;
      for (const auto& file :
           std::filesystem::directory_iterator(public_data("../cases/" + folder)))
        files[file.path().stem()] = file.path();
      files.emplace("b", files["a"]);
      const Finished finished =
          run(each.command + Words{"--catalog", files["cat"], files["a"], files["b"]});
      EXPECT_EQ(finished.out, each.out) << folder;
      EXPECT_THAT(finished.err, HasSubstr(each.err)) << folder;
    }
  }
}

}  // namespace
}  // namespace dofsp::test
