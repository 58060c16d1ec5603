#include <fmt/format.h>
#include <fmt/ranges.h>

#include <map>

#include "dofsp/dofsp.h"
#include "support/checks.h"
#include "support/jobs.h"

namespace dofsp::test {
namespace {

Catalog line(const std::string& objective = "x",
             const std::string& range = "min = 0, max = 1, step = 0.1") {
  return Catalog::model(
      fmt::format("minimize = \"{}\"\n[variables]\nx = {{ {} }}", objective, range));
}

std::string names(const Catalog& catalog, const Result& result) {
  Words all;
  for (const std::uint64_t item : result.items) all.push_back(catalog.name(item));
  return fmt::format("{}", fmt::join(all, "|"));
}

std::string members(const Catalog& catalog, const Set& set) {
  return names(catalog, intersect(catalog, std::vector(2, set)));
}

std::string where(const std::string& conditions, const Catalog& catalog = line()) {
  try {
    return members(catalog, catalog.set_where(conditions));
  } catch (const InputError& error) {
    return error.what();
  }
}

std::string best(const Catalog& catalog) {
  return names(catalog, solve(catalog, std::vector(2, catalog.set_where("0 = 0"))));
}

TEST(Conditions, ReadAsPeopleWriteThem) {
  EXPECT_EQ(where("x = 0.5"), "x=0.5");
  EXPECT_EQ(where("0.2 <= x < 0.4"), "x=0.2|x=0.3");
  EXPECT_EQ(where("x ≥ 0.9 OR x ≤ 0.1 and x ≠ 0  # why"), "x=0.1|x=0.9|x=1");
  EXPECT_EQ(where("not (x < 0.8 || x > 0.9)\r\n\r\n# note\r\nX != 0.8"), "x=0.9");
  EXPECT_EQ(
      where("-x^2 = −1 and 2^3^2 = 512 and 2^-1 = .5 and 8/2/2 = 2 and 1 - 2 - 3 = -4 and x² = 1"),
      "x=1");
  EXPECT_EQ(where("(x > 0.5 ? x : 9) < 0.7"), "x=0.6");
}

TEST(Conditions, DecimalsBehaveAsOnPaper) {
  EXPECT_EQ(where("0.2 < x <= 0.3"), "x=0.3");
  EXPECT_EQ(where("x = 0.1 + 0.2"), "x=0.3");
  EXPECT_EQ(where("x - 0.1 - 0.2 = 0"), "x=0.3");
  EXPECT_EQ(where("(1000000 + x) - 1000000 = 0.3"), "x=0.3");
  EXPECT_EQ(where("floor(x / 0.1) = 3 or mod(x, 0.35) = 0"), "x=0|x=0.3|x=0.7");
  EXPECT_EQ(where("sin(pi * x) = 0 and 1/3 - 0.3 = 1/30"), "x=0|x=1");
  EXPECT_EQ(where("x > 0 and x < 2e-15", line("x", "min = 0, max = 1e-14, step = 1e-15")),
            "x=0.000000000000001");
  EXPECT_EQ(where("x > 1e15", line("x", "min = 999999999999999, max = 1000000000000001")),
            "x=1000000000000001");
  EXPECT_EQ(where("x < 9", line("x", "min = -0.3, max = 0.35, step = 0.3")), "x=-0.3|x=0|x=0.3");
}

TEST(Conditions, MistakesNameTheirLine) {
  EXPECT_THAT(where("x > 0\nz > 1"), HasSubstr(":2: unknown name 'z'; use one of: x"));
  EXPECT_THAT(where("2x > 1"), HasSubstr("2*x"));
  EXPECT_THAT(error_of([] { return line().set_where("secret > 1", {.quote_items = false}); }),
              AllOf(HasSubstr(":1:"), Not(HasSubstr("secret"))));
  EXPECT_THAT(where("x <= 0,5"), HasSubstr("with a point"));
  EXPECT_THAT(where("x + 1"), HasSubstr("not a condition"));
  EXPECT_THAT(where("x = 0.1 or 0.2"), HasSubstr("need comparisons"));
  EXPECT_THAT(where("(x > 1"), HasSubstr("')' is missing"));
  EXPECT_THAT(where("x >"), HasSubstr("stops short"));
  EXPECT_THAT(where("x < max(1,000)"), HasSubstr("thousands"));
  EXPECT_THAT(where("x > 0 & x < 1"), HasSubstr("write 'and'"));
  EXPECT_THAT(where("x => 1"), HasSubstr("write >="));
  EXPECT_THAT(where("rnd() > 1"), HasSubstr("unknown function"));
  EXPECT_THAT(where(std::string(5000, '(')), HasSubstr("too deeply"));
}

TEST(Conditions, AnUndefinedOneWarns) {
  std::string told;
  const Catalog catalog = line();
  const SetOptions options{
      .report = [&](Severity, const std::string& message) { told += message; }};
  EXPECT_EQ(catalog.set_where("x >= 0.5 and sqrt(x - 0.5) >= 0", options).size(), 6U);
  EXPECT_EQ(told, "");
  EXPECT_EQ(catalog.set_where("not max(0, sqrt(x - 0.5)) < 0", options).size(), 6U);
  EXPECT_THAT(told, HasSubstr(":1: this condition is undefined"));
  EXPECT_EQ(where("1 / x > 5"), "x=0.1");
}

TEST(Conditions, UseACatalogsNumericColumns) {
  const Scratch files;
  const Catalog catalog =
      Catalog::read(files.write("c", "id;Price;CO2 (g);note\na;300,5;1;x\nb;300;2;y\nc;12;3;z\n"));
  EXPECT_EQ(where("price <= 300", catalog), "b|c");
  EXPECT_EQ(where("`CO2 (g)` < 3 and co2_g > 1", catalog), "b");
  EXPECT_THAT(where("\nnote + 1 > 1", catalog),
              AllOf(HasSubstr("conditions:2"), HasSubstr("numbers only")));
  EXPECT_THAT(where("cost > 1", catalog), HasSubstr("unknown name 'cost'"));
  std::string told;
  const Catalog years = Catalog::read(files.write("y", "id,price,price-2024\na,1,500\n"));
  const SetOptions options{
      .report = [&](Severity, const std::string& message) { told += message; }};
  EXPECT_EQ(years.set_where("`price-2024` <= 100", options).size() + told.size(), 0U);
  EXPECT_EQ(years.set_where("price-2024 <= 100", options).size(), 1U);
  EXPECT_THAT(told, HasSubstr("backticks"));
  told.clear();
  EXPECT_EQ(
      years.set_where("price-2024 <= 100", {.quote_items = false, .report = options.report}).size(),
      1U);
  EXPECT_THAT(told, AllOf(HasSubstr("backticks"), Not(HasSubstr("price"))));
}

TEST(Model, ValuesThatDifferByRoundingTie) {
  EXPECT_EQ(best(line("(x - 0.15)^2")), "x=0.1|x=0.2");
  EXPECT_EQ(best(line("abs(x - 1000000.15)", "min = 1000000, max = 1000001, step = 0.1")),
            "x=1000000.1|x=1000000.2");
  EXPECT_EQ(best(line("1 + x * 1e-11")), "x=0");
  const Catalog catalog = line("0.1 + x", "values = [0.2, 7]");
  EXPECT_EQ(solve(catalog, std::vector(2, catalog.set_where("x > 0"))).score, "0.3");
}

TEST(Model, MistakesNameTheirLine) {
  EXPECT_THAT(error_of([] { line("1 / (x - 0.3)"); }),
              HasSubstr(":1: the objective is not finite at x=0.3"));
  EXPECT_THAT(error_of([] { line("x = 1"); }), HasSubstr("is a comparison"));
  EXPECT_THAT(error_of([] { line("y"); }), HasSubstr(":1: unknown name 'y'"));
  EXPECT_THAT(error_of([] { line("x", "min = 0, max = 1e15"); }),
              AllOf(HasSubstr(":3:"), HasSubstr("over the limit")));
  EXPECT_THAT(error_of([] { line("x", "min = 0, max = 1e300"); }), HasSubstr("limit"));
  EXPECT_THAT(error_of([] { line("x", "min = 0, max = 1, step = 0"); }), HasSubstr("above 0"));
  EXPECT_THAT(error_of([] { line("x", "min = 0, max = 1, stp = 1"); }), HasSubstr("'stp'"));
  EXPECT_THAT(error_of([] { line("x", "values = [1, 1.0]"); }), HasSubstr("twice"));
  EXPECT_THAT(error_of([] { line("x", "values = [true]"); }), HasSubstr("number"));
}

TEST(Model, ListsAndTablesOfPoints) {
  const Scratch files;
  const Catalog catalog = Catalog::model(
      "maximize = 'y'\n[variables]\ny = { min = 0, max = 2 }\nx = { values = [2, 0.5] }");
  for (const std::string content :
       {"y=0 x=0.5\ny=2 x=2\n", "x = 0.50, y = 0\n(2, 2)\n", "X;y\n0,5;0\n2;2\n", "0;0,5\n[2, 2]\n",
        "\"0\",\"0.5\"\n# best\n2 2"}) {
    EXPECT_EQ(members(catalog, catalog.read_set(files.write("s", content), {.strict = true})),
              "y=0 x=0.5|y=2 x=2");
  }
  EXPECT_THAT(error_of([&] { return catalog.read_set(files.write("s", "y=3 x=2\ny=1 y=1\n")); }),
              HasSubstr("nothing in it matches"));
  const auto problem = [&](const std::string& content) {
    return error_of([&] { return catalog.read_set(files.write("s", content)); });
  };
  EXPECT_THAT(problem("x y\n2 2\n"), HasSubstr("s:1: this looks like a header"));
  EXPECT_THAT(problem("2,2\nx,y\n2,0\n"), HasSubstr("s:1: a point comes before the header"));
  EXPECT_THAT(problem("x,y\n\"2,000\",2\n"), HasSubstr("grouped thousands"));
}

// The brute force works in whole tenths, where nothing rounds.
TEST(Model, RandomGridsAgreeWithBruteForce) {
  Random random(5);
  const auto draw = [&](int least, int most) {
    return least + static_cast<int>(random() % (most - least + 1));
  };
  const auto tenths = [](int value) {
    return fmt::format("{}{}.{}", value < 0 ? "-" : "", std::abs(value) / 10, std::abs(value) % 10);
  };
  for (int trial = 0; trial < 300; ++trial) {
    const int x0 = draw(-20, 20) + (trial % 3 == 0 ? 50000 : 0), dx = draw(1, 3), nx = draw(1, 12);
    const int y0 = draw(-20, 20), dy = draw(1, 3), ny = draw(1, 12);
    const int centre = x0 + draw(0, 12), weight = draw(-3, 3), sign = trial % 2 == 0 ? 1 : -1;
    const Catalog catalog =
        Catalog::model(fmt::format("{} = '(x - {})^2 + {}*y'\n[variables]\nx = {{min={}, max={}, "
                                   "step={}}}\ny = {{min={}, max={}, step={}}}",
                                   sign > 0 ? "minimize" : "maximize", tenths(centre),
                                   tenths(weight), tenths(x0), tenths(x0 + dx * (nx - 1)),
                                   tenths(dx), tenths(y0), tenths(y0 + dy * (ny - 1)), tenths(dy)));
    std::vector<Set> sets;
    std::vector<bool> feasible(nx * ny, true);
    for (int party = draw(2, 4); party > 0; --party) {
      const int a = draw(-9, 9), b = draw(-9, 9), test = draw(0, 5);
      const int bound = a * (x0 + dx * draw(0, nx - 1)) + b * (y0 + dy * draw(0, ny - 1));
      sets.push_back(
          catalog.set_where(fmt::format("{}*x + {}*y {} {} / 100", tenths(a), tenths(b),
                                        Words{"<=", ">=", "<", ">", "!=", "="}[test], bound)));
      for (int point = 0; point < nx * ny; ++point) {
        const int gap = a * (x0 + dx * (point / ny)) + b * (y0 + dy * (point % ny)) - bound;
        if (!std::array{gap <= 0, gap >= 0, (gap < 0), (gap > 0), gap != 0, gap == 0}[test])
          feasible[point] = false;
      }
    }
    std::map<int, std::vector<std::uint64_t>> levels{{INT_MAX, {}}};
    for (int point = 0; point < nx * ny; ++point) {
      const int x = x0 + dx * (point / ny) - centre;
      if (feasible[point])
        levels[sign * (x * x + weight * (y0 + dy * (point % ny)))].push_back(point);
    }
    const Scheme scheme =
        std::array{Scheme::kSieve, Scheme::kPaper, Scheme::kNaive, Scheme::kShares}[random() % 4];
    ASSERT_EQ(solve(catalog, sets, {scheme}).items, levels.begin()->second) << trial;
  }
}

TEST(Model, TheExamplesGiveWhatTheDocsSay) {
  Words plane = {"solve", "--model", example("plane/model.toml")};
  for (const std::string agent : {"a", "b", "c", "d"})
    plane.push_back(example("plane/" + agent + ".constraints"));
  EXPECT_EQ(run(plane).out, "x=5.2 y=5.4\n");
  Words charging = {"solve", "--model", example("charging/model.toml")};
  for (const std::string house : {"1", "2", "3"})
    charging.push_back(example("charging/house" + house + ".constraints"));
  EXPECT_EQ(run(charging).out, "evening=0 late=3 night=3.5 dawn=3.5\n");
}

TEST(Conditions, EveryFunctionForgivesRounding) {
  const Catalog third = line("x", "values = [0.3]");
  for (const std::string function : {"ln", "log", "log2", "log10", "acos"})
    EXPECT_EQ(where(function + "(0.1 * 3 / x) = 0", third), "x=0.3") << function;
  EXPECT_EQ(where("asin(0.1 * 3 / x) = pi / 2 and (-2)^(0.1 * 3 / x) = -2", third), "x=0.3");
}

TEST(Conditions, NoLaterStepHidesAnUndefinedOne) {
  const Catalog three = line("x", "values = [-1, 0, 1]");
  for (const std::string condition : {"sqrt(x)^0 = 1", "1^sqrt(x) = 1"})
    EXPECT_EQ(where(condition, three), "x=0|x=1") << condition;
  for (const std::string condition :
       {"min(1/x, 3) > -9", "1/(1/x) < 9", "atan(x^-1) < 9", "exp(ln(abs(x))) < 9",
        "max(log2(x^2), 0) = 0", "sign(tan(pi / 2 + x)) != 0", "mod(1, x)^0 = 1"})
    EXPECT_EQ(where(condition, three), "x=-1|x=1") << condition;
  EXPECT_EQ(where("x = 0 or 1/x > 0", three), "x=0|x=1");
  EXPECT_EQ(where("1 / (1 + exp(1000 * x)) = 0", three), "x=1");  // too large is not undefined
}

TEST(Model, AnObjectiveThatHidesAnUndefinedStepWarns) {
  const Scratch files;
  std::string told;
  const Catalog catalog =
      Catalog::read_model(files.write("m", "maximize = 'min(1/x, 3)'\nvariables.x = [0, 1]"),
                          [&](Severity, const std::string& message) { told += message; });
  EXPECT_EQ(best(catalog), "x=0");
  EXPECT_THAT(told, HasSubstr("m:1: part of the objective is undefined at x=0"));
}

TEST(Model, TomlPastALimitIsRefused) {
  const auto repeat = [](const std::string& pattern, int times) {
    std::string text;
    for (int i = 0; i < times; ++i) text += fmt::format(fmt::runtime(pattern), i);
    return text;
  };
  const auto refusal = [](const std::string& text) {
    return error_of([&] { return Catalog::model(text); });
  };
  const std::string deep = repeat("a.", 50'000) + "a";
  for (const std::string& text :
       {deep + " = 1", "[" + deep + "]", "[[" + deep + "]]", "t = { " + deep + " = 1 }",
        repeat("'a' . ", 50'000) + "a = 1", R"(t = { s = """x"""", )" + deep + " = 1 }",
        R"(t = { s = 'x\', u = "\"#", )" + deep + " = 1 }"})
    EXPECT_THAT(refusal(text), HasSubstr(":1: a key is over the limit of 16 dotted parts"));
  for (const std::string pattern : {"a{}.b = 1\n", "[a{}.b]\n", "[[a{}]]\n", "a{} = {{}}\n"})
    EXPECT_THAT(refusal(repeat(pattern, 30'000)), HasSubstr("limit of 20000 tables")) << pattern;
  const std::string dotted = "# " + deep + "\nminimize = 'x" + repeat(" + 0.5", 20) + "'\n";
  EXPECT_EQ(Catalog::model(dotted + "variables.x = [\n" + repeat("{}.5,\n", 30'000) + "]").size(),
            30'000U);
}

}  // namespace
}  // namespace dofsp::test
