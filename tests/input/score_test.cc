#include <fmt/format.h>

#include "input/catalog/catalogs.h"
#include "support/checks.h"
#include "support/jobs.h"
#include "support/reading.h"

namespace dofsp::test {
namespace {

// Ranks items a, b, c and so on, which have these scores.
std::string by(const std::string& heading, const Words& scores, CatalogOptions options = {}) {
  std::string table = "item\t" + heading + "\n";
  char item = 'a';
  for (const std::string& score : scores) table += fmt::format("{}\t{}\n", item++, score);
  options.score_column = heading;
  return ranked(table, options);
}

TEST(Scores, MissingOnesRankLastOrAreLeftOut) {
  std::string told;
  const Words scores = {"", "3", "N/A", "1", "-", "NaN", "#N/A"};
  EXPECT_EQ(by("s", scores, {.report = record_in(told)}), "d b a=c=e=f=g");
  EXPECT_THAT(told, HasSubstr("warning: f:2: ranking last 5 rows"));
  EXPECT_EQ(by("s", scores, {.goal = Goal::kMaximize}), "b d a=c=e=f=g");
  EXPECT_EQ(by("s", scores, {.missing = MissingScores::kSkip}), "d b");
  EXPECT_THAT(by("s", scores, {.missing = MissingScores::kError}), HasSubstr("f:2: 's' is blank"));
  EXPECT_EQ(by("s", {"n/a", "2027-03-02", "2027-03-01"}), "c b a");
  EXPECT_THAT(by("s", {"", "n/a"}), HasSubstr("no row has a value"));
  EXPECT_THAT(by("s", {"1", "ask us"}), HasSubstr("f:3: 'ask us'"));
}

TEST(Scores, VersionsRankByTheirParts) {
  EXPECT_EQ(by("version", {"3.10", "3.9", "3.12"}), "b a c");
  EXPECT_EQ(by("s", {"1.10.0", "1.9.2", "1.9.10", "v1.10"}), "b c a=d");
  EXPECT_EQ(by("s", {"v1.2.0", "v1.2.0-rc10", "v1.2.0-rc2", "v1.2.0-beta.1", "v1.2.0-alpha",
                     "v1.2.0+build5"}),
            "e d c b a=f");
  EXPECT_EQ(by("version", {"3.13.0", "3.13.0rc1", "3.13.0b2", "3.13.0a5", "3.12.9"}), "e d c b a");
  EXPECT_EQ(by("s", {"TLSv1.3", "TLSv1.2"}), "b a");
  EXPECT_EQ(by("price", {"3.10", "3.9"}), "a b");
  EXPECT_EQ(by("s", {"3.10", "3.9", "3.05"}), "c a b");
  EXPECT_THAT(by("s", {"3.10", "3.9"}), HasSubstr("--score-kind"));
  EXPECT_EQ(by("s", {"3.10", "3.9"}, {.score_kind = ScoreKind::kVersion}), "b a");
  EXPECT_EQ(by("version", {"3.10", "3.9"}, {.score_kind = ScoreKind::kNumber}), "a b");
  EXPECT_THAT(by("s", {"1.5", "2.5", "1.2.3"}), HasSubstr("f:4: '1.2.3'"));
  EXPECT_THAT(by("version", {"TLSv1.3", "SSLv3.0"}), HasSubstr("f:3"));
}

TEST(Scores, RandomVersionsSortAsTheirNumbersDo) {
  Random random(5);
  for (int trial = 0; trial < 500; ++trial) {
    const auto draw = [&] {
      return std::array{random() % 3, random() % 3 * 9, random() % 3 * 99'999'999};
    };
    const auto a = draw(), b = draw();
    const auto text = [](const auto& parts) {
      return fmt::format("v{}.{}.{}", parts[0], parts[1], parts[2]);
    };
    ASSERT_EQ(by("s", {text(a), text(b)}), a == b  ? "a=b"
                                           : a < b ? "a b"
                                                   : "b a")
        << text(a) << text(b);
  }
}

TEST(Scores, DatesComeInLocalSpellings) {
  for (const Words& dates : std::vector<Words>{{"01/02/2028", "12/31/2027"},
                                               {"01.02.2028", "31.12.2027"},
                                               {"1/2/28", "31/12/27"},
                                               {"2028/1/2", "2027/12/31"},
                                               {"2 Jan 2028", "31 December 2027"},
                                               {"January 2nd, 2028", "Fri, Dec 31, 2027"},
                                               {"2. Januar 2028", "31. März 2027"},
                                               {"2 janvier 2028", "31 décembre 2027"},
                                               {"2 de enero de 2028", "31 de agosto de 2027"},
                                               {"02-Jan-28", "31-Dec-27"},
                                               {"2028年1月2日", "2027年12月31日"},
                                               {"Jan 2028", "Dec 2027"},
                                               {"2027-W10-1", "2027-W09-7"},
                                               {"20270301T090000Z", "20270301T093000+0100"},
                                               {"3/13/2027 1:00 PM", "3/13/2027 11:30 AM"}}) {
    EXPECT_EQ(
        by("s", dates, {.dates = dates[0] == "1/2/28" ? DateOrder::kDayFirst : DateOrder::kDetect}),
        "b a")
        << dates[0];
  }
  EXPECT_EQ(by("s", {"2027-W09-1", "2027-03-01", "1 Mar 2027", "2020-W53-5", "2021-01-01"}),
            "d=e a=b=c");
  EXPECT_THAT(by("s", {"2027-03-01", "Tue 1 Mar 2027"}), HasSubstr("f:3"));
  EXPECT_THAT(by("s", {"13/01/2027", "01/13/2027"}), HasSubstr("another order"));
}

TEST(Scores, ADoubtfulDateOrderIsAskedOnlyWhereItMatters) {
  const Words dates = {"01/02/2027", "02/01/2027"};
  EXPECT_THAT(by("s", dates), HasSubstr("--dates dmy"));
  EXPECT_EQ(by("s", dates, {.dates = DateOrder::kDayFirst}), "b a");
  EXPECT_EQ(by("s", dates, {.dates = DateOrder::kMonthFirst}), "a b");
  EXPECT_EQ(by("s", {"01/03/2027", "01/02/2027"}), "b a");
}

TEST(Scores, TimesHaveTwelveHoursOrRanges) {
  EXPECT_EQ(by("s", {"1:00 PM", "12:00 PM", "9 am", "12:30 a.m.", "11:59pm"}), "d c b a e");
  EXPECT_THAT(by("s", {"1:00 PM", "13:00 AM"}), HasSubstr("f:3"));
  EXPECT_EQ(by("s", {"13:00-17:00", "09:00-12:00", "09:00-10:00", "22:00-02:00"}), "c b a d");
  EXPECT_EQ(by("s", {"10:00-11:00", "09:00-12:00"}), "b a");
  EXPECT_EQ(by("s", {"1-2 pm", "11:00 AM – 1:00 PM", "9am to 10am"}), "c b a");
  EXPECT_EQ(by("s", {"2027-03-01 10:00-11:00", "2027-03-01 09:00-17:00"}), "b a");
  EXPECT_EQ(by("s", {"2027-03-01T09:00-08:00", "2027-03-01T10:00-05:00"}), "b a");
  EXPECT_EQ(by("s", {"10-20", "5-100", "5-8"}), "c b a");
}

TEST(Scores, MixedUnitsAreNeverBareNumbers) {
  EXPECT_EQ(by("s", {"2 TB", "500 GB"}), "b a");
  EXPECT_EQ(by("s", {"2 h", "90 min", "7200 s"}), "b a=c");
  EXPECT_EQ(by("s", {"1.5 km", "900 m"}), "b a");
  EXPECT_EQ(by("s", {"2 seats", "1 seat"}), "b a");
  EXPECT_THAT(by("s", {"1 TB", "1010 GB"}), HasSubstr("1024"));
  for (const Words& mixed : std::vector<Words>{{"2 TB", "500"},
                                               {"2 kg", "5 km"},
                                               {"$5", "€4"},
                                               {"$5 hourly", "$90 monthly"},
                                               {"2 crates", "5 boxes"},
                                               {"2k", "500"},
                                               {"2 M", "500 k"}}) {
    EXPECT_NE(by("s", mixed), "a b") << mixed[0];
  }
}

TEST(Scores, AFlagIsDroppedAloud) {
  std::string told;
  EXPECT_EQ(by("s", {"130", "125 b", "140*", "120 (e)"}, {.report = record_in(told)}), "d b a c");
  EXPECT_THAT(told, AllOf(HasSubstr("warning"), HasSubstr("footnote")));
}

TEST(CatalogRows, TotalsAndFootersAreNoItems) {
  std::string told;
  const CatalogOptions options{.score_column = "s", .report = record_in(told)};
  EXPECT_EQ(ranked("i,s\na,2\nb,1\nTotal,3\n", options), "b a");
  EXPECT_THAT(told, HasSubstr("note: f:4: leaving out 1 row of totals"));
  EXPECT_EQ(ranked("i,s\na,2\nb,1\nSubtotal,3\nc,4\nd,5\nSubtotal,9\nGrand total,12\n"), "b a c d");
  EXPECT_EQ(ranked("i;s\na;2,5\nb;1\nSumme;3,5\n"), "b a");
  // An oil company.
  EXPECT_EQ(ranked("i,s\nShell,2\nBP,4\nTotal,3\n", options), "Shell Total BP");
  EXPECT_THAT(told, HasSubstr("warning: f:4: this row is named like a total"));
  EXPECT_EQ(ranked("i,s\na,2\nb,1\n\nSource: the town\nPrices include tax\n"), "b a");
  EXPECT_EQ(ranked("i,s\na,2\nb,1\nc\n"), "b a c");
}

TEST(CatalogRows, MayLackAHeaderOrHaveSeveralItemColumns) {
  EXPECT_EQ(ranked("b\na\n", {.no_header = true}), "b a");
  EXPECT_EQ(ranked("a,2\nb,1\n", {.score_column = "2", .no_header = true}), "b a");
  EXPECT_EQ(ranked("r,d,s\nN,Mon,2\nN,Tue,1\n\"N,Mon\",x,3\n",
                   {.score_column = "s", .item_column = "r,d"}),
            "N,Tue N,Mon \"N,Mon\",x");
  EXPECT_EQ(ranked("\"a,b\",s\nx,2\ny,1\n", {.score_column = "s", .item_column = "a,b"}), "y x");
  EXPECT_THAT(ranked("day,time,s\nMon,9:00,1\nMon,10:00,2\n"), HasSubstr("--item day,time"));
}

TEST(CatalogRows, RefusalsNameTheTrueCause) {
  EXPECT_THAT(ranked("i,s\na,1\nb,2\n\nroom,size,floor\nx,3,1\n"),
              HasSubstr("f:5: a second table"));
  EXPECT_THAT(ranked("i,s\na,1\nb,2\n\nroom,size\nx,3\n"), HasSubstr("f:5: a second table"));
  std::string wide = "i,s";
  for (int column = 0; column < 70'000; ++column) wide += ",c" + std::to_string(column);
  EXPECT_THAT(ranked(wide + "\na,1\n"), HasSubstr("65536 columns"));
  Random random(1);
  for (int trial = 0; trial < 50; ++trial) {
    std::string junk(2000, ' ');
    for (char& byte : junk) byte = static_cast<char>(random());
    ASSERT_THAT(ranked(junk), HasSubstr("binary"));
  }
}

// Its nodes may be of the first release, and its holders store shares by rank.
TEST(CatalogRows, AVersion1JobKeepsItsRankingAndIsWarned) {
  for (const auto& [heading, rows, order] : {std::tuple{"version", "a,3.9\nb,3.10\n", "b a"},
                                             {"when", "a,09:00-12:00\nb,10:00-10:30\n", "b a"},
                                             {"seats", "a,1\nb,2\nTotal,3\n", "a b Total"}}) {
    std::string told;
    const auto items = table_catalog({"f", fmt::format("i,{}\n{}", heading, rows)},
                                     {.score_column = heading, .report = record_in(told)}, true);
    EXPECT_EQ(order_of(*items), order);
    EXPECT_THAT(told, AllOf(HasSubstr("warning"), HasSubstr("version = 2")));
  }
}

TEST(Scores, AHeadingOrACurrencyRaisesADoubt) {
  EXPECT_THAT(by("duration", {"4:30", "1:02:00"}), HasSubstr("hours or minutes"));
  EXPECT_THAT(by("date", {"03.2027", "11.2026"}), HasSubstr("part of a date"));
  EXPECT_THAT(by("date", {"1 Mar", "2 Feb"}), HasSubstr("not a date that can be read"));
  EXPECT_THAT(by("s", {"1.200 EUR", "950 EUR"}), HasSubstr("--decimal"));
  EXPECT_EQ(by("s", {"$1,200", "$950"}), "b a");
  EXPECT_EQ(by("Kubernetes", {"1.28", "1.9"}), "b a");
  EXPECT_EQ(by("version", {"1e2", "1e-2"}), "b a");
  EXPECT_EQ(by("date", {"1.420", "0.175"}), "b a");
  EXPECT_EQ(by("CO2 release", {"1.5", "1.25"}), "b a");
  EXPECT_EQ(by("cost per day", {"1.5", "1.25"}), "b a");
}

TEST(CatalogRows, ItemsThatOnlyLookLikeMarginsStay) {
  EXPECT_EQ(ranked("i,s\nBasic,10\nPlus,20\nTotal Care,30\n"), "Basic Plus Total Care");
  EXPECT_EQ(ranked("i,s\nPoor,1\nAverage,2\nGood,3\n"), "Poor Average Good");
  EXPECT_EQ(ranked("i,s\na,1\nb,2\nc,6\nAverage,3\n"), "a b c");
  EXPECT_EQ(ranked("i,s\na,09:00\n\n# tag,08:00\nSource,07:00\n"), "Source # tag a");
  EXPECT_EQ(ranked("i,s\na,2\nb,1\n\nGenerated:,2027-01-01\n"), "b a");
  EXPECT_EQ(ranked("i,s\nAlien,1979\nEnd of Days,\n"), "Alien End of Days");
}

}  // namespace
}  // namespace dofsp::test
