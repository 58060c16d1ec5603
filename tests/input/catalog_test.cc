#include "input/catalog/catalogs.h"
#include "input/values/decimal.h"
#include "support/checks.h"
#include "support/jobs.h"
#include "support/reading.h"

namespace dofsp::test {
namespace {

TEST(Catalog, ScoresCompareExactly) {
  EXPECT_EQ(ranked("i,s\na,1.0\nb,1e0\nc,-0\nd,0.00\ne,-2\n"), "e c=d a=b");
  EXPECT_EQ(ranked("i,s\na,9007199254740993\nb,9007199254740992\n"), "b a");
  const std::string fine =
      "i,s\na,0.10000000000000000002\nb,0.1\nc,0.10000000000000000001\nd,1e999\ne,1e998\nf,1e-"
      "999\n";
  EXPECT_EQ(ranked(fine), "f b c a e d");
  EXPECT_EQ(ranked(fine, {"S", Goal::kMaximize}), "d e a c b f");
}

TEST(Catalog, KeysSortAsDecimalsDo) {
  Random random(3);
  const auto draw = [&] {
    const std::string text =
        std::string(random() % 2 ? "-" : "") + std::to_string(random() % 3) + "." +
        std::string(random() % 18, '0') + std::to_string(random() % 3) + "e" +
        std::to_string(std::vector{-300, -255, -254, 0, 1, 253, 254, 300}[random() % 8]);
    return Decimal::parse(text).value();
  };
  for (int trial = 0; trial < 20000; ++trial) {
    const Decimal a = draw(), b = draw();
    const bool exact = a.key_is_exact() && b.key_is_exact();
    ASSERT_TRUE((a.key() <=> b.key()) == (a <=> b) || (!exact && a.key() == b.key()));
    ASSERT_TRUE(a.to_double() >= b.to_double() || a < b);
  }
}

TEST(Catalog, NumbersComeAsSpreadsheetsWriteThem) {
  EXPECT_EQ(ranked("i;s\na;1.234\nb;5,5\nc;1 000,25\n"), "b c a");
  EXPECT_EQ(ranked("i,s\na,\"$1,200.50\"\nb,-$3\nc,($4)\nd,$90\n"), "c b d a");
  EXPECT_EQ(ranked("i,s\na,1.234\nb,5\n"), "a b");
  EXPECT_EQ(ranked("i;s\na;2,100\nb;1,900\n"), "b a");
  EXPECT_THAT(ranked("i;s\na;1.234\nb;5\n"), AllOf(HasSubstr("f:2"), HasSubstr("--decimal")));
  EXPECT_THAT(ranked("i,s\na,\"1,234\"\nb,5\n"), HasSubstr("--decimal"));
  EXPECT_EQ(
      ranked("i;s\na;1.234\nb;5\n", {.score_column = "s", .decimal_mark = DecimalMark::kComma}),
      "b a");
  EXPECT_THAT(ranked("i;s\na;1.5\nb;2,5\n"), HasSubstr("f:3: '2,5'"));
  EXPECT_THAT(ranked("i\ts\na\t1.200 €\nb\t950 €\n"), HasSubstr("--decimal"));
  EXPECT_EQ(ranked("i,s\na,$1\nb,$(3.00)\n"), "b a");
  EXPECT_THAT(ranked("i,s\na,5%\nb,0.2\n"), HasSubstr("unit"));
}

TEST(Catalog, DatesAndTimesAreScores) {
  EXPECT_EQ(ranked("i,s\na,2024-03-01\nb,2024-02-29 23:59:59.5\nc,2024-03-01T00:00\n"), "b a=c");
  EXPECT_EQ(ranked("i,s\na,2024-01-01T10:00+02:00\nb,2024-01-01T09:00Z\nc,2024-01-01T08:00Z\n"),
            "a=c b");
  EXPECT_EQ(ranked("i,s\na,10:00\nb,9:30\n"), "b a");
  EXPECT_THAT(ranked("i,s\na,2024-01-01T10:00Z\nb,2024-01-01T09:00\n"), HasSubstr("time zone"));
  EXPECT_THAT(ranked("i,s\na,2024-01-01\nb,2023-02-29\n"), HasSubstr("f:3"));
}

TEST(Catalog, ItemsAreText) {
  EXPECT_EQ(ranked("i,s\n007,1\n7,2\nNAN,3\nNA,4\n\"x, y\",5\n"), "007 7 NAN NA x, y");
  EXPECT_EQ(ranked("i\nb\na\nb\n", {}), "b a");
  EXPECT_EQ(ranked("i,s\nb,2\n,7\nb,2.0\ni,s\na,1\n"), "a b");
  EXPECT_EQ(ranked("n,i,s\nx,b,2\nx,a,1\n", {.score_column = "s", .item_column = "I"}), "a b");
}

// With no column named, and a "!" for each warning.
std::string guessed(const std::string& content) {
  std::string marks;
  const std::string order = ranked(content, {.report = [&](Severity severity, const std::string&) {
                                     if (severity == Severity::kWarning) marks += "!";
                                   }});
  return order + marks;
}

TEST(Catalog, AHeaderThatNoNameConfirmsIsFoundOrDoubtedAloud) {
  for (const std::string title : {"", "Title\n", "Title,\n,\n", "Title, autumn\n\n",
                                  "# note, more\n", "Made,today\nBy,us\n\n", "Made,today\n"}) {
    EXPECT_EQ(guessed(title + "i,s,t\na,1,2\nb,2,3\nc,3,4\n"), "a b c") << title;
  }
  EXPECT_EQ(guessed("# note, more\ni,s\na,1\nb,2\n"), "a b");
  EXPECT_EQ(guessed("i,\na,4\nb,3\nc,2\n"), "a b c");
  EXPECT_EQ(guessed("i,s,\na,4,\nb,3,\n\nc,2,x\nd,2,x\ne,2,x\nf,1,y\n"), "a b c d e f");
  EXPECT_EQ(guessed("slot\nMon | 9\nMon | 10\n"), "Mon | 9 Mon | 10");
  EXPECT_EQ(guessed("slot\nMon;9\nTue;9\n"), "Mon;9 Tue;9");
  EXPECT_EQ(guessed("firm\nA, Inc.\nB, Inc.\nC,Inc.\n"), "A, Inc. B, Inc. C,Inc.");
  EXPECT_EQ(guessed("a,1\nb,2\nc,3\n"), "b c!");
  EXPECT_EQ(guessed("Title, autumn\ni,s\na,1\nb,2\n"), "i a b!");
  EXPECT_EQ(guessed("Title\n\ni\na\nb\n"), "i a b!");
  EXPECT_EQ(guessed(",i,s\n0,a,4\n1,b,3\n"), "a b!");
  EXPECT_THAT(guessed("city\nRome,Italy\nOslo,Norway\n"),
              HasSubstr("f:1: this line could be a title"));
  EXPECT_EQ(ranked("Sorted by,s\ni,s\na,4\nb,3\n"), "b a");
}

TEST(Catalog, BadRowsNameTheirLine) {
  EXPECT_THAT(ranked("i,s,note\na,1,200,\nb,300,\n"), HasSubstr("f:2: this row has 4 fields"));
  EXPECT_EQ(ranked("i,s\na,2,\nb,1,\n"), "b a");
  EXPECT_THAT(ranked("i,s\na,1\nb,cheap\n"), HasSubstr("f:3: 'cheap'"));
  EXPECT_THAT(ranked("i,s\na,1\nb,2\na,3\n"),
              AllOf(HasSubstr("f:4: 'a' has two"), HasSubstr("f:2")));
  EXPECT_THAT(ranked("i,s\na,1,5\nb,2,5\n"), HasSubstr("f:2: this row has 3 fields"));
  EXPECT_THAT(ranked("i,t\na,1\n"), HasSubstr("one of 'i', 't'"));
  EXPECT_THAT(ranked("i,s,s\na,1,2\n"), HasSubstr("both named"));
  EXPECT_THAT(ranked("i,s\n"), HasSubstr("no items"));
  EXPECT_THAT(ranked(""), HasSubstr("empty"));
}

TEST(Catalog, TheDigestIgnoresSpellingButNotRanking) {
  const auto digest = [](const std::string& content) {
    return table_catalog(decode_text("f", content), {"s"})->digest();
  };
  const Digest clean = digest("i,s\né,2.5\nb,1\n");
  EXPECT_EQ(clean, digest("I;S\r\n\xE9;2,50\r\nb;1\r\n"));
  EXPECT_NE(clean, digest("i,s\né,1\nb,1\n"));
  EXPECT_NE(clean, digest("i,s\né,0\nb,1\n"));
  EXPECT_NE(clean, digest("i,s\ne,2.5\nb,1\n"));
}

TEST(Catalog, ALeapSecondComesBeforeTheNextMinute) {
  EXPECT_EQ(
      ranked("i,s\na,2017-01-01T00:00:00Z\nb,2016-12-31T23:59:60.5Z\nc,2016-12-31T23:59:60Z\n"
             "d,2016-12-31T23:59:59.9Z\ne,2017-01-01T05:29:60.5+05:30\nf,2016-12-31T24:00Z\n"),
      "d c b=e a=f");
}

TEST(Catalog, ALongRunOfCombiningMarksIsRefused) {
  const auto accented = [](std::size_t lead, int marks) {
    std::string name(lead, 'e');
    for (int i = 0; i < marks; ++i) name += i % 2 == 0 ? "\u0301" : "\u0316";
    return name;
  };
  for (std::size_t lead = 1; lead < 600; lead += 7) {
    EXPECT_THAT(ranked("i,s\n" + accented(lead, 256) + "é" + accented(0, 255) + ",1\n"),
                Not(HasSubstr("limit")));
    EXPECT_THAT(ranked("i,s\n" + accented(lead, 257) + ",1\n"),
                HasSubstr("f:2: a character is over the limit of 256 combining marks"));
  }
  EXPECT_THAT(error_of([&] { listed_catalog(Words{accented(1, 40'000)}, {}, {}); }),
              HasSubstr("combining marks"));
}

TEST(Catalog, ShortKeysAreTheSameKeys) {
  Random random(4);
  for (int trial = 0; trial < 20000; ++trial) {
    std::string text(1 + random() % 16, '0');
    for (char& digit : text) digit = "0001359"[random() % 7];
    if (const std::size_t point = random() % 20; point > 0 && point < text.size())
      text[point] = '.';
    ASSERT_EQ(Decimal::short_key(text), Decimal::parse(text).value().key()) << text;
  }
  for (const char* other : {"", "1.2.3", "-1", "1e3", "12345678901234567"})
    EXPECT_FALSE(Decimal::short_key(other)) << other;
}

}  // namespace
}  // namespace dofsp::test
