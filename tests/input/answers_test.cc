#include <fmt/format.h>

#include "support/checks.h"
#include "support/reading.h"

namespace dofsp::test {
namespace {

Read answers(const std::string& set, const SetOptions& options = {}) {
  return read_files("venue,price,parking\nMill,3,yes\nHall,2,no\nBoat House,1,yes\n", set, options);
}

TEST(Answers, ComeInManyWords) {
  for (const auto& [yes, no] : {std::pair{"Yes", "No"},
                                {"y", "n"},
                                {"TRUE", "FALSE"},
                                {"1", "0"},
                                {"x", ""},
                                {"✓", "✗"},
                                {"✔️", "❌"},
                                {"☑", "☐"},
                                {"Ja", "Nein"},
                                {"oui", "non"},
                                {"Sí", "No"},
                                {"sim", "não"},
                                {"да", "нет"},
                                {"是", "否"},
                                {"○", "×"},
                                {"maybe", "no"},
                                {"If need be", "No"},
                                {"(OK)", ""},
                                {"Yes!", "No (sorry)"}}) {
    for (const std::string heading : {"Available?", "Kim"}) {
      const Read read =
          answers(fmt::format("venue,{}\nMill,{}\nHall,{}\nBoat House,{}\n", heading, no, yes, no),
                  {.strict = true});
      EXPECT_EQ(read.items, "Hall") << heading << yes;
      EXPECT_THAT(read.told, Not(HasSubstr("warning")));
    }
  }
}

TEST(Answers, AreFoundInACopyOfTheCatalog) {
  EXPECT_EQ(answers("venue,price,parking,me\nMill,3,yes,\nHall,2,no,x\nBoat House,1,yes,\n").items,
            "Hall");
  EXPECT_EQ(answers("venue,price,ok\nMill,3,\nHall,2,x\nTotal,5,\n", {.strict = true}).items,
            "Hall");
  EXPECT_EQ(answers("x,venue\n,Mill\nx,Hall\n,Boat House\n").items, "Hall");
  EXPECT_EQ(answers("Mill,no\nHall,yes\nBoat House,no\n").items, "Hall");
  EXPECT_EQ(answers("venue,ok\nMill,no\nHall,yes\n").items, "Hall");
  EXPECT_EQ(answers("venue,ok\nMill,no\nHall,no\n").items, "");
  EXPECT_EQ(answers("venue,busy\nMill,x\nHall,\nBoat House,x\n").items, "Hall");
  EXPECT_EQ(answers("- [ ] Mill\n- [x] Hall\n").items, "Hall");
}

TEST(Answers, AttributesAreIgnored) {
  for (const std::string set : {"venue,parking\nMill,yes\nHall,no\nBoat House,yes\n",
                                "venue,is_shared\nMill,0\nHall,1\nBoat House,0\n",
                                "venue,rank\nMill,1\nHall,2\nBoat House,3\n"}) {
    const Read read = answers(set, {.strict = true});
    EXPECT_EQ(read.items, "Mill|Hall|Boat House") << set;
    EXPECT_THAT(read.told, Not(HasSubstr("warning")));
  }
}

TEST(Answers, ADoubtIsNeverSilent) {
  const std::string some = "venue,Kim\nMill,no\nHall,yes\n";
  EXPECT_THAT(answers(some).told, AllOf(HasSubstr("warning"), HasSubstr("--set-answers")));
  EXPECT_THAT(answers(some, {.strict = true}).items, HasSubstr("might hold answers"));
  EXPECT_EQ(answers(some, {.answers = "kim"}).items, "Hall");
  EXPECT_EQ(answers(some, {.strict = true, .answers = "none"}).items, "Mill|Hall");
  EXPECT_THAT(answers(some, {.answers = "Lee"}).items, HasSubstr("no column is named 'Lee'"));
  EXPECT_THAT(answers("venue,Kim,Lee\nMill,no,yes\nHall,yes,no\nBoat House,no,no\n").items,
              HasSubstr("both look like answers"));
  EXPECT_THAT(answers("venue,ok\nMill,yes\nHall,no\nBoat House,later\n").items,
              HasSubstr(":4: 'later' is not an answer"));
  EXPECT_THAT(answers("venue,ok\nMill,no\nHall,\nBoat House,\n").items, HasSubstr("fill them in"));
  EXPECT_THAT(answers("venue,ok\nMill,x\nHall,✓\nBoat House,\n").items,
              HasSubstr("a cross could mean"));
  EXPECT_THAT(answers("venue,ok\nMill,yes\nMill,no\n").items,
              HasSubstr("both accepted and refused"));
}

TEST(Answers, NothingOfASetReachesALog) {
  for (const std::string set :
       {"venue,secret\nMill,no\nHall,yes\n", "venue,ok\nMill,yes\nHall,no\nBoat House,secret\n",
        "venue,secret,secrets\nMill,no,yes\nHall,yes,no\nBoat House,no,no\n",
        "Mill\nBoat Huose\n"}) {
    const Read read = answers(set, {.strict = true, .quote_items = false});
    EXPECT_THAT(read.items, HasSubstr("/set:"));
    EXPECT_THAT(read.items + read.told, AllOf(Not(HasSubstr("secret")), Not(HasSubstr("Boat"))));
  }
}

TEST(Answers, APollHasAColumnForEachOption) {
  EXPECT_EQ(answers("Name,Mill,Hall,Boat House\nKim,No,If need be,No\n").items, "Hall");
  EXPECT_EQ(answers("Timestamp,Where? [Mill],Where? [Hall]\n2027-01-01,No,Yes\n").items, "Hall");
  const std::string all =
      "Our poll\n\n,Mill,Hall,Boat House\nKim,,OK,\nLee,OK,,(OK)\nCount,1,1,1\n";
  EXPECT_THAT(answers(all).items, HasSubstr("several people's answers"));
  EXPECT_EQ(answers(all, {.answers = "Lee"}).items, "Mill|Boat House");
  EXPECT_EQ(read_files("slot\n2027-03-01T09:00\n2027-03-01T10:00\n2027-03-02T09:00\n",
                       ",March 2027,,\n,Mon 1,,Tue 2\n,9:00 AM,10:00 AM,9:00 AM\nKim,,OK,OK\n")
                .items,
            "2027-03-01T10:00|2027-03-02T09:00");
}

TEST(Answers, ExceptListsWhatIsRefused) {
  EXPECT_EQ(answers("Hall\n", {.except = true}).items, "Mill|Boat House");
  EXPECT_EQ(answers("", {.except = true}).items, "Mill|Hall|Boat House");
  EXPECT_THAT(answers("Hall\nMlil\n", {.except = true}).told, HasSubstr("rules nothing out"));
  EXPECT_THAT(answers("venue,ok\nMill,no\nHall,yes\n", {.except = true}).items,
              HasSubstr("drop --set-except"));
}

TEST(Spellings, OfAListAreForgiven) {
  for (const std::string set : {"Mill\nBoat  House\n", "Mill # dear\nBoat House\n",
                                "Mill, Boat House\n", "#\n* Mill\n* Boat House\n"})
    EXPECT_EQ(answers(set, {.strict = true}).items, "Mill|Boat House") << set;
}

TEST(Spellings, AMissNamesItsTrueCause) {
  EXPECT_THAT(answers("Baot House\nMill\n").told,
              AllOf(HasSubstr("was 'Boat House' meant?"), Not(HasSubstr("header"))));
  EXPECT_THAT(answers("Time,Venues\n2027/01/02 10:00,\"Mill, Hall\"\n").items,
              HasSubstr("several fields"));
  EXPECT_THAT(answers("places\nMill\n").told, HasSubstr("it is a header"));
  EXPECT_THAT(
      read_files("host\na.example\nb.example\n", "0.0.0.0 localhost\n127.0.0.1 b.example\n").items,
      HasSubstr("parted by spaces"));
}

TEST(Spellings, TimesMatchByTheInstant) {
  const std::string zoned = "slot\n2027-03-01T09:00Z\n2027-03-01T10:00Z\n";
  for (const std::string set : {"2027-03-01T11:00+01:00", "2027-03-01 10:00:00 UTC",
                                "20270301T100000Z", "\"Mon, 01 Mar 2027 05:00:00 -0500\""})
    EXPECT_EQ(read_files(zoned, set, {.strict = true}).items, "2027-03-01T10:00Z") << set;
  EXPECT_THAT(read_files(zoned, "2027-03-01T10:00").items,
              HasSubstr("only one side gives a time zone"));
  const std::string days = "day\n2027-01-02\n2027-02-01\n2027-02-13\n";
  EXPECT_THAT(read_files(days, "01/02/2027\n").items, HasSubstr("--dates"));
  EXPECT_EQ(read_files(days, "01/02/2027\n13/02/2027\n").items, "2027-02-01|2027-02-13");
  EXPECT_EQ(read_files(days, "01/02/2027\n", {.dates = DateOrder::kMonthFirst}).items,
            "2027-01-02");
}

TEST(Spellings, OfAnItemWithSeveralColumns) {
  for (const std::string set :
       {"time,day\n9:00 AM,tue\n", "Tue,09:00\n", "day;time;ok\nMon;09:00;no\nTue;09:00;yes\n"}) {
    EXPECT_EQ(read_files("day,time\nMon,09:00\nMon,10:00\nTue,09:00\n", set, {.strict = true},
                         {.item_column = "day,time"})
                  .items,
              "Tue,09:00")
        << set;
  }
}

TEST(Spellings, ADiaryIsDoubted) {
  EXPECT_THAT(read_files("slot\n2027-03-01T09:00\n",
                         "Subject,Start,End\nDentist,2027-03-01T09:00,2027-03-01T10:00\n")
                  .told,
              HasSubstr("busy times"));
}

Read ticked_under(const std::string& heading, const std::string& tick = "x") {
  return answers(fmt::format("venue,{}\nMill,{}\nHall,\nBoat House,\n", heading, tick));
}

TEST(Answers, ANegativeHeadingTurnsTheTicksRound) {
  for (const std::string heading :
       {"Unable to attend", "No", "Nein", "Not free", "Isn't OK", "Doesn't work for me",
        "Non disponible", "Keine Zusage", "Any conflicts?", "Booked", "Away", "Out of office",
        "Can't", "No go"})
    EXPECT_EQ(ticked_under(heading).items, "Hall|Boat House") << heading;
  for (const std::string heading : {"No conflict", "OK (yes/no)", "Yes/No", "OK or not",
                                    "Is this fine?", "Count me in", "Available/busy"})
    EXPECT_EQ(ticked_under(heading).items, "Mill") << heading;
  EXPECT_EQ(
      answers("When,Which can you NOT make? [Mill],Which can you NOT make? [Hall]\nnow,Yes,No\n")
          .items,
      "Hall");
  EXPECT_THAT(answers("Name,Which can you not attend?\nKim,Mill\n").told,
              HasSubstr("--set-except"));
  EXPECT_EQ(answers("Name,Mill,Hall\nBusy,x,\n").items, "Hall");
}

TEST(Answers, UnknownMarksAndUnclearHeadingsAreNeverSilent) {
  for (const Read& read :
       {ticked_under("No stairs"), ticked_under("Comment"), ticked_under("OK?", "v"),
        ticked_under("Kim", "*"), answers("venue,Reply by\nMill,\n"),
        answers("venue,tickets available\nMill,0\nHall,40\n")})
    EXPECT_THAT(read.told, HasSubstr("might hold answers"));
  EXPECT_THAT(answers("venue,Available?\nMill,yes\nHall,no way\nBoat House,sorry\n").items,
              HasSubstr("'no way' is not an answer"));
}

TEST(Answers, CountsAndGapsAreNone) {
  for (const std::string set :
       {"venue,choice\nMill,1\nHall,2\nBoat House,3\n", "No,venue\n1,Mill\n1,Hall\n1,Boat House\n",
        "venue,extra\nMill,-\nHall,?\nBoat House,-\n",
        "venue,available from\nMill,1 May\nHall,2 May\nBoat House,\n"})
    EXPECT_EQ(answers(set, {.strict = true}).items, "Mill|Hall|Boat House") << set;
}

TEST(Answers, MayHaveAColumnEach) {
  EXPECT_EQ(answers("venue,Yes,Maybe,No\nMill,x,,\nHall,,x,\nBoat House,,,x\n").items, "Mill|Hall");
}

TEST(Windows, AcceptTheSlotsInsideAndRefuseAllTheyTouch) {
  const auto hours = [](const std::string& set, bool except = false) {
    return read_files(
        "start,end\n2027-03-01 09:00,2027-03-01 10:00\n2027-03-01 09:30,2027-03-01 "
        "10:30\n2027-03-01 10:00,2027-03-01 11:00\n",
        set, {.except = except});
  };
  for (const std::string set : {"start,end\n2027-03-01 09:00,2027-03-01 10:45\n",
                                "From,To\n1 March 2027 9:00,10:30\n", "2027-03-01 8:00-10:30\n",
                                ",March 2027,,\n,Mon 1,,\n,9:00 AM – 10:00 AM,9:30 AM – 10:30 "
                                "AM,10:00 AM – 11:00 AM\nKim,OK,OK,\n"})
    EXPECT_EQ(hours(set).items, "2027-03-01 09:00|2027-03-01 09:30") << set;
  EXPECT_EQ(hours("start,end\n2027-03-01 09:00,2027-03-01 10:00\n").items, "2027-03-01 09:00");
  EXPECT_EQ(hours("start,end\n2027-03-01 09:00,2027-03-01 10:00\n", true).items,
            "2027-03-01 10:00");
  EXPECT_EQ(hours("start,end\n2027-03-01 10:40,2027-03-01 10:45\n", true).items,
            "2027-03-01 09:00|2027-03-01 09:30");
  EXPECT_THAT(hours("start,end\n2027-03-01 09:00,2027-03-01 09:15\n").items,
              HasSubstr("no whole slot"));
}

}  // namespace
}  // namespace dofsp::test
