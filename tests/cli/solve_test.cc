#include <nlohmann/json.hpp>

#include "support/checks.h"

namespace dofsp::test {
namespace {

Words venues() {
  return {"--catalog", example("venues/venues.csv"), example("venues/alice.txt"),
          example("venues/bob.txt"), example("venues/carol.csv")};
}

TEST(Solve, PrintsTheResultAloneOnStandardOutput) {
  const Finished best = run(Words{"solve", "--minimize", "price"} + venues());
  EXPECT_EQ(best.code, 0);
  EXPECT_EQ(best.out, "Town Library\n");
  EXPECT_THAT(best.err, HasSubstr("score 380"));
  EXPECT_EQ(run(Words{"solve"} + venues()).out, "Harbour Hall, east wing\n");
  EXPECT_EQ(run(Words{"intersect"} + venues()).out,
            "Harbour Hall, east wing\nTown Library\nRiverside Studio\n");
  const Finished count = run(Words{"count", "--quiet"} + venues());
  EXPECT_EQ(count.out + count.err, "3\n");
}

TEST(Solve, NothingInCommonIsNotAnError) {
  const Scratch files;
  const Words job = {"--catalog", files.write("c", "i\na\nb\n"), files.write("a", "a\n"),
                     files.write("none", "")};
  expect_failure(run(Words{"solve"} + job), 1, {"infeasible", "the set is empty"});
  const Finished count = run(Words{"count"} + job);
  EXPECT_EQ(count.code, 0);
  EXPECT_EQ(count.out, "0\n");
  const Finished below = run(Words{"intersect", "--threshold", "4", "--json"} + venues());
  EXPECT_EQ(below.code, 1);
  EXPECT_THAT(below.out, HasSubstr(R"("status":"below-threshold","items":[],"count":3)"));
}

TEST(Solve, UsersTextStaysText) {
  const Scratch files;
  const std::string item = "\"a\"\"\\\x1b[2J\nb\"";
  const Words job = {"solve",      "--catalog", files.write("c", "i,s\n" + item + ",1.50\n"),
                     "--minimize", "s",         files.write("a", item),
                     "-"};
  EXPECT_EQ(run(job, item).out, "a\"\\\\x1b[2J\\nb\n");
  const auto json = nlohmann::json::parse(run(job + Words{"--json"}, item).out);
  EXPECT_EQ(json["items"][0], "a\"\\\x1b[2J\nb");
  EXPECT_EQ(json["score"], "1.50");
  EXPECT_EQ(json["cost"]["rounds"], 1);
}

TEST(Solve, BadUsageExitsWithTwo) {
  expect_failure(run({"solve", "a", "b"}), 2, {"--catalog"});
  expect_failure(run({"solve", "--catalog", "absent.csv", "a", "b"}), 2,
                 {"absent.csv", "cannot read"});
  expect_failure(run(Words{"solve", "--minimize", "cost"} + venues()), 2,
                 {"venues.csv:1", "'price'"});
  expect_failure(run(Words{"solve", "--scheme", "x"} + venues()), 2, {"sieve, shares"});
  expect_failure(run(Words{"solve", "--replicas", "2,2"} + venues()), 2, {"3 parties"});
  expect_failure(run(Words{"solve", "--leader", "4"} + venues()), 2, {"--leader"});
  expect_failure(run(Words{"intersect", "--threshold", "-1"} + venues()), 2, {"--threshold"});
  expect_failure(run({"solve", "--catalog", example("venues/venues.csv"), "-", "-"}), 2,
                 {"only once"});
  expect_failure(run({"solve", "--catalog", example("plane/model.toml"), "a", "b"}), 2,
                 {"--model"});
  EXPECT_THAT(run({"help", "solve"}).out, HasSubstr("--minimize"));
  expect_failure(run({"solve", "--frob"}), 2, {"--help"});
}

TEST(Solve, AFileMayHaveAnyName) {
  const Scratch files;
  files.write("c", "i,[s]\na,1\nb,2\nc,3\n");
  files.write("all", "a\nb\nc\n");
  files.write("draft", "a\n");
  const auto here = [&](const Words& words) {
    return Process(Words{"env", "-C", files.path("")} +
                   program(Words{"solve", "--catalog", "c", "--minimize", "[s]"} + words))
        .wait();
  };
  for (const std::string name :
       {"[draft]", "[]", "[a,b]", "++", "{}", "%%", "count", "-1", "a=b"}) {
    files.write(name, "c\n");
    EXPECT_EQ(here({"all", "all", name}).out, "c\n") << name;
    EXPECT_EQ(here({name, "--quiet", "all", "all"}).out, "c\n") << name;
  }
  files.write("--json", "b\n");
  files.write("--", "b\n");
  EXPECT_EQ(here({"all", "--", "all", "--json"}).out, "b\n");
  EXPECT_EQ(here({"--", "all", "all", "--"}).out, "b\n");
  expect_failure(here({"all", "all", "--item"}), 2, {"--item needs a value"});
  expect_failure(here({"all", "all", "--item=", "all"}), 2, {"name is empty"});
  expect_failure(here({"all", "all", "--minimize", "i"}), 2, {"--minimize"});
  expect_failure(run({"keygen", files.path("k"), "[]"}), 2, {"'[]' is one argument too many"});
}

}  // namespace
}  // namespace dofsp::test
