#include <nlohmann/json.hpp>

#include "support/checks.h"

namespace dofsp::test {
namespace {

Words lunch(const std::string& verb, const Words& question) {
  Words words =
      Words{verb, "--catalog", example("lunch/places.csv"), "--minimize", "minutes"} + question;
  for (const std::string name : {"alice", "bob", "carol", "dave"})
    words.push_back(example("lunch/" + name + ".csv"));
  return words;
}

TEST(GroupQuestions, NothingInCommonPointsToMost) {
  expect_failure(run(lunch("solve", {})), 1, {"nothing in common", "--most"});
  const Finished most = run(lunch("solve", {"--most"}));
  EXPECT_EQ(most.out, "Taqueria\nFalafel Hut\n");
  EXPECT_THAT(most.err, HasSubstr("2 best items, with 3 accepting and score 6 (shares: "));
}

TEST(GroupQuestions, AQuorumGoesWithEveryOperation) {
  EXPECT_EQ(run(lunch("solve", {"--quorum", "2"})).out, "Noodle Bar\n");
  EXPECT_EQ(run(lunch("intersect", {"--quorum", "3"})).out,
            "Taqueria\nFalafel Hut\nSushi Counter\n");
  EXPECT_EQ(run(lunch("count", {"--quorum", "3", "--require", "4"})).out, "2\n");
  expect_failure(run(lunch("intersect", {"--quorum", "3", "--threshold", "4"})), 1,
                 {"3 items that at least 3 accept"});
  // A party keeps its number when another leads.
  for (const std::string leader : {"1", "2", "3", "4"})
    EXPECT_EQ(run(lunch("solve", {"--quorum", "2", "--require", "1,4", "--leader", leader})).out,
              "Sushi Counter\n");
}

TEST(GroupQuestions, TheJsonHasTheTotalAndTheRanking) {
  auto json =
      nlohmann::json::parse(run(lunch("solve", {"--json", "--top", "2", "--quorum", "3",
                                                "--maximize-total", "stars", "--scale", "1:5"}))
                                .out);
  json.erase("cost");
  EXPECT_EQ(
      json,
      nlohmann::json::parse(
          R"({"status":"optimal","items":["Sushi Counter","Falafel Hut"],"count":2,"score":"9","total":"14",
      "ranking":[{"items":["Sushi Counter"],"score":"9","total":"14"},{"items":["Falafel Hut"],"score":"6","total":"10"}],"scheme":"shares"})"));
  const auto none = nlohmann::json::parse(run(lunch("solve", {"--json", "--top", "2"})).out);
  EXPECT_EQ(none["scheme"], "sieve");
  EXPECT_EQ(none["ranking"], nlohmann::json::array());
  EXPECT_FALSE(none.contains("total"));
}

TEST(GroupQuestions, ATerminalGetsATableAndAPipeTheItems) {
  const Scratch files;
  const std::string set = files.write("set", "寿司\ncafé\n\x1b[2J\n");
  const Words words = {
      "solve", "--quiet",   "--top",
      "2",     "--most",    "--minimize",
      "s",     "--catalog", files.write("catalog", "i,s\ncafé,10\n寿司,9.5\n\x1b[2J,10\n"),
      set,     set};
  EXPECT_EQ(run(words).out, "寿司\ncafé\n\\x1b[2J\n");
  std::string line;
  for (const std::string& word : program(words)) line += "'" + word + "' ";
  EXPECT_EQ(Process({"/usr/bin/script", "-qc", line, "/dev/null"}).wait().out,
            "#  item     accept  score\r\n"
            "1  寿司          2    9.5\r\n"
            "2  café          2     10\r\n"
            "2  \\x1b[2J       2     10\r\n");
}

TEST(GroupQuestions, ThoseThatCannotBeAnsweredAreRefusedWithTheMend) {
  for (const auto& [question, mend] : std::vector<std::pair<Words, std::string>>{
           {{"--most", "--scheme", "sieve"}, "pair, trio or shares"},
           {{"--top", "2", "--scheme", "paper"}, "use --scheme sieve"},
           {{"--quorum", "5"}, "from 1 to 4"},
           {{"--top", "0"}, "from 1 to 10000"},
           {{"--most", "--require", "dave"}, "a party's number"},
           {{"--most", "--maximize-total", "stars"}, "give one"},
           {{"--scale", "1:5"}, "add --maximize-total"},
           {{"--maximize-total", "stars"}, "give --scale"},
           {{"--maximize-total", "stars", "--scale", "1:4"},
            "alice.csv:4: '5' is not on the scale"},
           {{"--minimize-total", "stars", "--scale", "1:5", "--quorum", "3"},
            "rejecting an item would then improve"},
           {{"--maximize-total", "stars", "--scale", "-1:5", "--quorum", "3"},
            "a scale from 0 up"}})
    expect_failure(run(lunch("solve", question)), 2, {mend});
}

TEST(CliQuestions, AnEmptyTotalSuggestsAnOptionThatGoesWithIt) {
  Words words = {"solve",   "--catalog", example("lunch/places.csv"), "--maximize-total", "stars",
                 "--scale", "1:5"};
  for (const std::string name : {"alice", "bob", "carol", "dave"})
    words.push_back(example("lunch/" + name + ".csv"));
  EXPECT_THAT(run(words).err, AllOf(HasSubstr("a lower --quorum"), Not(HasSubstr("--most"))));
  EXPECT_EQ(run(words + Words{"--quorum", "3"}).out, "Sushi Counter\n");
}

}  // namespace
}  // namespace dofsp::test
