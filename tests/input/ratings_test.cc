#include <fmt/format.h>

#include "dofsp/dofsp.h"
#include "problem/scale.h"
#include "support/checks.h"
#include "support/reading.h"

namespace dofsp::test {
namespace {

// Each item with its rating, best first, as a total with a party that adds nothing shows them.
Read rated(const std::string& set, const std::string& scale, SetOptions options = {},
           const std::string& name = "set") {
  const Scratch files;
  const Catalog catalog =
      Catalog::read(files.write("catalog", "item,price\na,4\nb,3\nc,2\nd,1\n"), {"price"});
  Read read;
  options.ratings = {"rating", scale};
  options.report = record_in(read.told);
  try {
    const Set own = catalog.read_set(files.write(name, set), options);
    const Question question{
        .top = 4, .prefer = Preference::kHighestTotal, .ratings = options.ratings};
    for (const Group& group :
         solve(catalog, std::vector{own, own}, {.scheme = Scheme::kShares, .question = question})
             .ranking)
      read.items +=
          fmt::format("{}={:g} ", catalog.name(group.items.front()), std::stod(group.total) / 2);
  } catch (const InputError& error) {
    read.items = error.what();
  }
  return read;
}

TEST(Scales, AreExactAndHaveOneForm) {
  EXPECT_EQ(Scale::parse("1.0:+5.00:1"), Scale::parse("1:5"));
  EXPECT_EQ(Scale::parse("-.50:0.3:0.1").text(), "-0.5:0.3:0.1");
  EXPECT_EQ(Scale::parse("0:100:10").decimal(1200), "1200");
  EXPECT_EQ(Scale::parse("0:1:0.001").decimal(-30), "-0.03");
  for (const auto& [text, cause] : {std::pair{"5", "MIN:MAX"},
                                    {"1-5", "MIN:MAX"},
                                    {"1:5:", "MIN:MAX"},
                                    {"1:5:1:1", "MIN:MAX"},
                                    {"0:1,5", "MIN:MAX"},
                                    {"5:1", "rises"},
                                    {"1:5:0", "above 0"},
                                    {"1:5:-1", "above 0"},
                                    {"0.5:5", "do not lead"},
                                    {"0:10000000000", "1000000000 steps"},
                                    {"0:1:0.0000000000000001", "15 digits"}}) {
    const std::string scale = text;
    EXPECT_THAT(error_of([&] { Scale::parse(scale); }), HasSubstr(cause)) << text;
  }
}

TEST(Ratings, AreReadAsPeopleWriteThem) {
  EXPECT_EQ(rated("item,rating\na,5\nc,1\nb,3.0\n", "1:5").items, "a=5 b=3 c=1 ");
  EXPECT_EQ(rated("Rating;Item\n-1,5;a\n0;b\n+2;c\n", "-2:2:0.5").items, "c=2 b=0 a=-1.5 ");
  EXPECT_EQ(rated("item,rating\na,\"$1,200.50\"\nb,($3)\n", "-5:2000:0.25").items,
            "a=1200.5 b=-3 ");
  EXPECT_EQ(rated("item,rating\na,2\nb,no\na,2\nTotal,9\n", "1:5").items, "a=2 ");
  EXPECT_EQ(rated("item,rating\n", "1:5").items, "");
  // Under a scale, 0 and 1 are numbers and no answers.
  EXPECT_EQ(rated("item,rating\na,0\nb,1\nc,0\nd,1\n", "0:1").items, "d=1 b=1 c=0 a=0 ");
}

TEST(Ratings, YesIsTwoAndMaybeIsOne) {
  EXPECT_EQ(rated("item,rating\na,Yes\nb,if need be\nc,no\nd,✓\n", "").items, "d=2 a=2 b=1 ");
  EXPECT_EQ(rated("item,rating\na,x\nb,\n", "").items, "a=2 ");
  EXPECT_EQ(rated("name,a,b,c,d\nKim,yes,maybe,no,no\n", "").items, "a=2 b=1 ");
  EXPECT_THAT(rated("item,rating\na,yes\n", "3:5").items, HasSubstr("yes counts as 2"));
}

TEST(Ratings, AColumnOfAnswersStillDecidesWhatIsAccepted) {
  EXPECT_EQ(rated("item,available,rating\na,yes,2\nb,no,5\nc,no,\n", "1:5").items, "a=2 ");
  EXPECT_THAT(rated("item,available,rating\na,yes,2\nb,yes,\n", "1:5").items,
              HasSubstr(":3: this row is accepted, and has no rating"));
}

TEST(Ratings, AnUnannouncedColumnDropsNoRating) {
  const Read read = rated("item,rating,been there\na,5,no\nb,4,yes\nc,no,no\nd,1,yes\n", "1:5");
  EXPECT_EQ(read.items, "a=5 b=4 d=1 ");
  EXPECT_THAT(read.told, HasSubstr("'been there' might hold answers"));
}

TEST(Ratings, AnswersOnAnotherScaleGetAWarning) {
  for (const std::string set : {"item,rating\na,yes\nb,no\n", "name,a,b\nKim,yes,no\n"}) {
    EXPECT_THAT(rated(set, "0:5", {.strict = true}).items, HasSubstr("counting yes as 2")) << set;
    EXPECT_EQ(rated(set, "0:2", {.strict = true}).items, "a=2 ");
  }
}

TEST(Ratings, APollsRowMayHoldNumbers) {
  const Read read = rated("name,a,b,c,d,e\nKim,3,no,,5,4\n", "1:5");
  EXPECT_EQ(read.items, "d=5 a=3 ");
  EXPECT_THAT(read.told, AllOf(HasSubstr("no rating as not accepted"), HasSubstr("'e'")));
  EXPECT_EQ(rated("Time,Stars [a],Stars [b]\n9:15,0,1\n", "0:5").items, "b=1 a=0 ");
  EXPECT_THAT(rated("name,a,b\nKim,3,good\n", "1:5").items,
              HasSubstr(":2: 'good' is not a number"));
  EXPECT_EQ(rated("Busy,a,b,c\nbusy,1,0,1\n", "0:2").items, "b=2 ");
}

TEST(Ratings, APollsRowLosesNothingUnseen) {
  EXPECT_THAT(rated("name,a,b,c\nKim,4,5,3,2\n", "1:5").items,
              HasSubstr(":2: this row has more fields"));
  EXPECT_THAT(rated("name,a,b,c\nKim,yes,no,no,yes\n", "").items, HasSubstr("more fields"));
  EXPECT_EQ(rated("id,name,a,b,,\n1,Kim,4,5,,\n", "1:5", {.strict = true}).items, "b=5 a=4 ");
  EXPECT_THAT(rated("name,aa,b,c\nKim,5,3,2\n", "1:5").told, HasSubstr("'aa'"));
  EXPECT_THAT(rated("aa,b,c\nno,yes,no\n", "").items, HasSubstr("could name the row"));
  EXPECT_THAT(rated("aa,b,c\nyes,no,yes\n", "").told, HasSubstr("'aa'"));
}

TEST(Ratings, TheLowestTotalOfAnswersGetsAWarning) {
  const Scratch files;
  const std::string set = files.write("set", "item,r\na,yes\nb,maybe\n");
  EXPECT_THAT(run({"solve", "--catalog", files.write("c", "item\na\nb\n"), "--minimize-total", "r",
                   set, set})
                  .err,
              HasSubstr("prefers maybe"));
}

TEST(Ratings, APointBetweenTabsMayGroupThousands) {
  EXPECT_THAT(rated("item\trating\na\t1.000\nb\t900\n", "0:5000").items,
              HasSubstr("grouped thousands"));
  EXPECT_EQ(rated("item\trating\na\t2.125\n", "0:5:0.125").items, "a=2.125 ");
}

TEST(Ratings, ABlankAmongNumbersRejectsWithAWarning) {
  const Read read = rated("item,rating\na,2\nb,\nc,n/a\n", "1:5");
  EXPECT_EQ(read.items, "a=2 ");
  EXPECT_THAT(read.told, HasSubstr(":3: taking a row with no rating"));
  EXPECT_THAT(rated("item,rating\na,2\nb,\n", "1:5", {.strict = true}).items,
              HasSubstr("no rating"));
}

TEST(Ratings, OneWithNoItemGetsAWarningUnlessItIsASum) {
  EXPECT_THAT(rated("item,rating\n,5\na,2\n", "1:5").told, HasSubstr(":2: ignoring this rating"));
  EXPECT_EQ(rated("item,rating\na,2\nb,3\n,5\n", "1:5", {.strict = true}).items, "b=3 a=2 ");
}

TEST(Ratings, AnyOtherValueIsAnErrorWithItsLine) {
  for (const auto& [cell, cause] : {std::pair{"6", "not on the scale"},
                                    {"0", "not on the scale"},
                                    {"2.5", "not on the scale"},
                                    {"1e400", "not on the scale"},
                                    {"good", "not a number"},
                                    {"yes", "not a number"},
                                    {"4 stars", "not a number"},
                                    {"4/5", "not a number"},
                                    {"$4", "another unit"},
                                    {"\"1,000\"", "grouped thousands"}}) {
    const std::string set = std::string("item,rating\na,2\nb,") + cell + "\n";
    EXPECT_THAT(rated(set, "1:5").items, AllOf(HasSubstr(":3: '"), HasSubstr(cause))) << cell;
    EXPECT_THAT(rated(set, "1:5", {.quote_items = false}).items, HasSubstr(":3: a rating "))
        << cell;
  }
  EXPECT_THAT(rated("item,rating\na,2\n", "").items, HasSubstr("give --scale"));
  EXPECT_THAT(rated("item,rating\na,2\na,3\n", "1:5").items, HasSubstr("two different ratings"));
}

TEST(Ratings, ASetWithoutThemIsRefused) {
  for (const std::string set : {"a\nb\n", "item,stars\na,1\n", "a,1\nb,2\n", "a,b,c\n"})
    EXPECT_THAT(rated(set, "1:5").items, HasSubstr("the column 'rating'")) << set;
  EXPECT_THAT(rated("item,stars\na,1\n", "1:5").items, HasSubstr("has 'item', 'stars'"));
  EXPECT_THAT(rated("price < 3", "1:5", {}, "set.constraints").items,
              HasSubstr("the column 'rating'"));
  EXPECT_THAT(rated("item,rating\na,2\n", "1:5", {.except = true}).items,
              HasSubstr("drop --set-except"));
}

TEST(Ratings, ComeFromMemoryAndForAModelsPoints) {
  const Scratch files;
  const Catalog grid = Catalog::model("minimize = 'x'\nvariables.x = { min = 0, max = 3 }");
  const SetOptions reading{.ratings = {"cost", "-9:9"}};
  const std::vector sets = {
      grid.read_set(files.write("a", "x,cost\n1,5\n2,-4\n3,0\n"), reading),
      grid.set_rated(Words{"x=1", "x=2", "x=3"}, Words{"-9", "1", "no"}, reading)};
  Options options{.scheme = Scheme::kShares,
                  .question = {.prefer = Preference::kLowestTotal, .ratings = reading.ratings}};
  const Result best = solve(grid, sets, options);
  EXPECT_THAT(best.items, ElementsAre(1));
  EXPECT_EQ(best.total, "-4");
  EXPECT_THAT(error_of([&] {
                solve(grid, std::vector{sets[0], grid.set_where("x > 0")}, options);
              }),
              HasSubstr("a set has none"));
  options.question.ratings.scale = "-9:10";
  EXPECT_THAT(error_of([&] { solve(grid, sets, options); }), HasSubstr("rated on the scale -9:9"));
  EXPECT_THAT(error_of([&] { (void)grid.set_rated(Words{"x=1"}, Words{"ten"}, reading); }),
              HasSubstr("index 0: 'ten'"));
}

}  // namespace
}  // namespace dofsp::test
