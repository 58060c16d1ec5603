#include <csignal>
#include <nlohmann/json.hpp>

#include "support/checks.h"
#include "support/cluster.h"

namespace dofsp::test {
namespace {

using Json = nlohmann::json;

class Runs : public testing::TestWithParam<std::tuple<std::string, std::string, std::string>> {};

TEST_P(Runs, EveryOperationGivesTheOneProcessAnswerAndSymbols) {
  const auto& [scheme, topology, randomness] = GetParam();
  const bool counts = scheme != "paper" || topology != "star";
  const bool three_siblings = scheme == "paper" || (scheme == "naive" && topology == "star");
  const Words choice = {"--scheme", scheme, "--topology", topology, "--replicas", "2,3,4"};
  Cluster cluster =
      Cluster::venues(choice + Words{"--randomness", randomness, "--allow",
                                     counts ? "solve,intersect,count" : "solve,intersect"});
  cluster.start_all();
  EXPECT_EQ(cluster.lead("check").code, 0);
  std::vector<Words> requests = {{"solve"}, {"intersect"}};
  if (counts)
    requests.insert(
        requests.end(),
        {{"count"}, {"intersect", "--threshold", "3"}, {"intersect", "--threshold", "4"}});
  std::string announced;
  for (const Words& request : requests) {
    const Words here = request + choice + Words{"--catalog",           example("venues/venues.csv"),
                                                "--minimize",          "price",
                                                cluster.sets["alice"], cluster.sets["bob"],
                                                cluster.sets["carol"]};
    const Finished local = run(here + Words{"--json"});
    const Finished remote =
        cluster.lead(request[0], Words(request.begin() + 1, request.end()) + Words{"--json"});
    ASSERT_EQ(remote.code, local.code) << remote.err;
    Json expected = Json::parse(local.out), got = Json::parse(remote.out);
    expected["cost"]["rounds"] = expected["cost"]["rounds"].get<int>() + (three_siblings ? 4 : 3);
    expected["cost"].erase("bytes");
    got["cost"].erase("bytes");
    EXPECT_EQ(got, expected);
    announced += run(here).out;
  }
  for (const auto& [name, node] : cluster.nodes) {
    if (node->err().find("spare") == std::string::npos) {
      EXPECT_EQ(node->out(), announced) << name;
    }
    EXPECT_THAT(node->err(), Not(HasSubstr("Library")));
    node->signal(SIGTERM);
    EXPECT_EQ(node->wait().code, 0);
  }
}

INSTANTIATE_TEST_SUITE_P(Network, Runs,
                         testing::Combine(testing::Values("sieve", "shares", "paper", "naive"),
                                          testing::Values("ring", "star"),
                                          testing::Values("seeded", "pads")),
                         [](const auto& job) {
                           return std::get<0>(job.param) + "_" + std::get<1>(job.param) + "_" +
                                  std::get<2>(job.param);
                         });

TEST(Network, ConcurrentRunsAreKeptApart) {
  for (const std::string randomness : {"seeded", "pads"}) {
    Cluster cluster =
        Cluster::venues({"--allow", "solve,count", "--max-runs", "6", "--randomness", randomness});
    cluster.start_all();
    std::vector<std::unique_ptr<Process>> leaders(6);
    for (int i = 0; i < 6; ++i)
      leaders[i] =
          std::make_unique<Process>(program(cluster.command(i % 2 ? "count" : "solve", "alice")));
    for (int i = 0; i < 6; ++i) {
      const Finished finished = leaders[i]->wait();
      EXPECT_EQ(finished.out, i % 2 ? "3\n" : "Town Library\n") << finished.err;
    }
  }
}

TEST(Network, ABlockedStandardOutputHoldsUpNeitherARunNorAStop) {
  const Scratch files;
  const std::string all = files.write("all.constraints", "x > 0");
  Cluster cluster({"--parties", "a,b,c", "--scheme", "shares", "--allow", "intersect", "--model",
                   files.write("m", "minimize = 'x'\nvariables.x = { min = 1, max = 30000 }")},
                  {{"a", all}, {"b", all}, {"c", all}});
  Process blocked(Words{"sh", "-c", R"(mkfifo "$0" && exec "$@" 1<>"$0")", files.path("pipe")} +
                  program(cluster.command("serve", "b")));
  cluster.start("c");
  ASSERT_TRUE(blocked.says("listening"));
  EXPECT_THAT(cluster.lead("intersect").out, HasSubstr("x=30000"));
  blocked.signal(SIGTERM);
  EXPECT_THAT(blocked.wait().err, HasSubstr("results were lost"));
}

TEST(Network, TheSameCatalogInAnotherEncodingAgrees) {
  const Scratch files;
  Cluster cluster({"--parties", "a,b", "--scheme", "paper", "--minimize", "s", "--catalog",
                   files.write("c", "i,s\nx,2.5\né,1\n")},
                  {{"a", files.write("a", "x\né\n")}, {"b", files.write("b", "É\nx\nsecret\n")}});
  cluster.start("b-1");
  cluster.start("b-2", {"--catalog", files.write("other", "I;S\r\nx;2,50\r\n\xE9;1\r\n")});
  const Finished finished = cluster.lead();
  EXPECT_EQ(finished.out, "é\n");
  EXPECT_THAT(finished.err, HasSubstr("count its queries"));
  EXPECT_THAT(cluster.nodes["b-1"]->err(), AllOf(HasSubstr("line 3"), Not(HasSubstr("secret"))));
}

}  // namespace
}  // namespace dofsp::test
