#include <nlohmann/json.hpp>

#include "support/checks.h"

namespace dofsp::test {
namespace {

nlohmann::json published(const std::string& folder, const std::string& column, int parties,
                         const Words& more) {
  Words words = {"solve",
                 "--as-published",
                 "--json",
                 "--catalog",
                 example(folder + "/movies.csv"),
                 "--maximize",
                 column};
  for (int party = 1; party <= parties; ++party)
    words.push_back(example(folder + "/e" + std::to_string(party) + ".txt"));
  const Finished finished = run(words + more);
  EXPECT_THAT(finished.err, HasSubstr("warning: as published"));
  return nlohmann::json::parse(finished.out);
}

TEST(PaperExamples, TwoParties) {
  const std::vector<std::tuple<std::string, Words, std::vector<int>>> cases = {
      {"first", {"C", "G"}, {6, 5, 4}},
      {"second", {"C", "D", "G"}, {4, 3, 3}},
      {"third", {"G"}, {2, 2, 2}}};
  for (const auto& [column, optimum, downloads] : cases) {
    for (int replicas = 2; replicas <= 4; ++replicas) {
      const auto result = published("paper-1", column, 2,
                                    {"--scheme", "paper", "--replicas", std::to_string(replicas)});
      EXPECT_EQ(result["items"], nlohmann::json(optimum));
      EXPECT_EQ(result["cost"]["download_symbols"], downloads[replicas - 2]);
      EXPECT_EQ(result["cost"]["upload_symbols"], 8 * downloads[replicas - 2]);
    }
  }
}

TEST(PaperExamples, Ring) {
  const auto result = published("paper-2-3", "score", 4, {"--scheme", "paper"});
  EXPECT_EQ(result["items"], nlohmann::json(Words{"G"}));
  EXPECT_EQ(result["cost"]["symbols"], 54);
  EXPECT_EQ(result["cost"]["field"], 5);
  EXPECT_EQ(published("paper-2-3", "score", 4, {"--scheme", "naive"})["cost"]["symbols"], 80);
}

TEST(PaperExamples, Star) {
  for (const auto& [replicas, download] : {std::pair{"2", 24}, {"3", 18}}) {
    const auto result = published(
        "paper-2-3", "score", 4,
        {"--scheme", "paper", "--topology", "star", "--leader", "auto", "--replicas", replicas});
    EXPECT_EQ(result["items"], nlohmann::json(Words{"G"}));
    EXPECT_EQ(result["cost"]["upload_symbols"], 10 * download);
    EXPECT_EQ(result["cost"]["download_symbols"], download);
  }
}

TEST(PaperExamples, TheSmallestSetLeadsAndNaiveWarns) {
  const Finished finished =
      run({"solve", "--scheme", "naive", "--leader", "auto", "--catalog",
           example("paper-1/movies.csv"), example("paper-1/e2.txt"), example("paper-1/e1.txt")});
  EXPECT_THAT(finished.err, AllOf(HasSubstr("party 2 leads"), HasSubstr("whole intersection")));
}

}  // namespace
}  // namespace dofsp::test
