#include "support/checks.h"
#include "support/reading.h"

namespace dofsp::test {
namespace {

Read meeting(const std::string& conditions, const SetOptions& options = {}) {
  return read_files(
      "id,city,opens,closes,version,price,zip\n"
      "a,New York,2027-03-01 09:00,2027-03-05 09:00,3.9,10,01234\n"
      "b,Köln,2027-03-01 14:00,2027-03-01 10:00,3.10,20,1234\n"
      "c,O'Fallon,2027-04-01 09:00,2027-05-01 09:00,3.12,,99\n",
      conditions, options, {}, "set.constraints");
}

TEST(ColumnConditions, CompareText) {
  EXPECT_EQ(meeting("city = \"new york\"").items, "a");
  EXPECT_EQ(meeting("city != 'Köln'").items, "a|c");
  EXPECT_EQ(meeting("city == Köln or price < 15").items, "a|b");
  EXPECT_EQ(meeting("city in (\"O'Fallon\", 'Köln')  # near").items, "b|c");
  EXPECT_EQ(meeting("city not in ('Köln')").items, "a|c");
  EXPECT_EQ(meeting("not city contains 'york'").items, "b|c");
  EXPECT_EQ(meeting("zip = '01234'").items, "a");
  EXPECT_THAT(meeting("city < 'M'").items, HasSubstr("no order"));
}

TEST(ColumnConditions, CompareDatesAndTimes) {
  EXPECT_EQ(meeting("opens <= 2027-03-01").items, "a|b");
  EXPECT_EQ(meeting("opens > '1 March 2027'").items, "c");
  EXPECT_EQ(meeting("2027-03-01T10:00 < opens < 2027-04-01").items, "b");
  EXPECT_EQ(meeting("opens < 12:00").items, "a|c");
  EXPECT_EQ(meeting("opens < closes").items, "a|c");
  EXPECT_THAT(meeting("opens < 01/04/2027").items, HasSubstr("day or its month first"));
  EXPECT_THAT(meeting("opens < 2027-02-30").items, HasSubstr(":1: "));
  EXPECT_THAT(meeting("opens < 2027-03-01T10:00Z").items, HasSubstr("time zone"));
}

TEST(ColumnConditions, CompareVersions) {
  EXPECT_EQ(meeting("version >= 3.9").items, "a|b|c");
  EXPECT_EQ(meeting("version >= 3.10 and version < 3.12.1").items, "b|c");
  EXPECT_EQ(meeting("version = 3.1").items, "");
  EXPECT_EQ(meeting("version > v3.12.0-rc1").items, "c");
}

TEST(ColumnConditions, LeaveOutAMissingValueAloud) {
  const Read read = meeting("not price > 15");
  EXPECT_EQ(read.items, "a");
  EXPECT_THAT(read.told, HasSubstr("undefined"));
}

TEST(ColumnConditions, WarnOfAValueThatNoItemHas) {
  EXPECT_THAT(meeting("city != 'Koln'").told, HasSubstr("no item has the value 'Koln'"));
  for (const std::string condition :
       {"city = 'secret'", "opens < 'secret'", "version < 'secret'", "city < 'secret'"}) {
    const Read read = meeting(condition, {.strict = true, .quote_items = false});
    EXPECT_THAT(read.items, HasSubstr("set.constraints"));
    EXPECT_THAT(read.items + read.told, Not(HasSubstr("secret")));
  }
}

TEST(ColumnConditions, ReadANumberAsItsColumnDoes) {
  const auto on = [](const std::string& catalog, const std::string& condition) {
    return read_files(catalog, condition, {}, {}, "set.constraints");
  };
  EXPECT_EQ(on("n,ram\na,8 GB\nb,16 GB\n", "ram >= 16 GB").items, "b");
  EXPECT_THAT(on("n,ram\na,8 GB\nb,16 GB\n", "ram >= 1 TB").items, HasSubstr("another unit"));
  EXPECT_THAT(on("n,p\na,5k\nb,12k\n", "p <= 10000").told, HasSubstr("thousands or millions"));
  EXPECT_EQ(on("n,p\na,5k\nb,12k\n", "p <= 10k").items, "a");
  EXPECT_EQ(on("n,python\na,3.8\nb,3.9\n", "python < 3.10").items, "a|b");
  EXPECT_THAT(on("n,tool\na,3.8\nb,3.9\n", "tool >= 3.10").told, HasSubstr("v3.10"));
  EXPECT_THAT(on("n;p\na;1.200,50\nb;900,00\n", "p >= 1.000").told,
              HasSubstr("read as a fraction"));
  EXPECT_THAT(on("n,p\na,900\nb,1500\n", "p in (1,500, 900)").items, HasSubstr("group thousands"));
  EXPECT_EQ(on("n,p\na,900\nb,1500\n", "p in (100,900)").items, "a");
}

TEST(Conditions, ALogIsToldNothingAboutTheirNumbers) {
  for (const auto& [catalog, condition] : {std::pair{"n,tool\na,3.8\nb,3.9\n", "tool >= 3.10"},
                                           {"n,p\na,5k\nb,12k\n", "p <= 10000"},
                                           {"n;p\na;1.200,50\nb;900,00\n", "p >= 1.000"}}) {
    EXPECT_EQ(read_files(catalog, condition, {.quote_items = false}, {}, "set.constraints").told,
              "")
        << condition;
  }
}

}  // namespace
}  // namespace dofsp::test
