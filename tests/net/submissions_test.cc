#include <regex>

#include "support/checks.h"
#include "support/cluster.h"

namespace dofsp::test {
namespace {

namespace fs = std::filesystem;

class Submissions : public testing::TestWithParam<std::string> {
 protected:
  void SetUp() override { cluster_.start_all(); }
  Finished submit(const std::string& party) { return run(cluster_.command("submit", party)); }

  // carol submits, and the holders are the helper and bob.
  Cluster cluster_ = Cluster::venues({"--scheme", "shares", "--helpers", "hub", "--randomness",
                                      GetParam(), "--allow", "solve,intersect"});
};

TEST_P(Submissions, AMissingPartyIsNamedAndANewSubmissionReplacesTheOld) {
  expect_failure(cluster_.lead(), 3, {"no submission has come from carol"});
  EXPECT_THAT(cluster_.lead("check").err, HasSubstr("from carol"));
  EXPECT_EQ(submit("carol").code, 0);
  EXPECT_EQ(cluster_.lead().out, "Town Library\n");
  cluster_.sets["carol"] = cluster_.files.write("new", "Glasshouse\n");
  EXPECT_EQ(submit("carol").code, 0);
  EXPECT_EQ(cluster_.lead().out, "Glasshouse\n");
  EXPECT_EQ(cluster_.nodes["bob"]->out(), "Town Library\nGlasshouse\n");
  EXPECT_EQ(cluster_.nodes["hub"]->out(), "");
}

TEST_P(Submissions, OneThatReachedOneHolderIsNeverUsed) {
  const std::string state = cluster_.files.path("job/keys/hub.state");
  EXPECT_EQ(submit("carol").code, 0);
  fs::copy_file(state, state + ".old");
  EXPECT_EQ(submit("carol").code, 0);
  cluster_.kill("hub");
  fs::rename(state + ".old", state);
  cluster_.start("hub");
  expect_failure(cluster_.lead(), 3, {"reached only one holder", "for carol"});
  EXPECT_EQ(submit("carol").code, 0);
  cluster_.kill("hub");
  expect_failure(run(cluster_.command("submit", "carol", {"--timeout", "1"})), 3,
                 {"hub cannot be reached"});
  cluster_.start("hub");
  EXPECT_EQ(cluster_.lead().out, "Town Library\n");
}

TEST_P(Submissions, SharesAreTiedToTheRankedCatalog) {
  EXPECT_EQ(submit("carol").code, 0);
  cluster_.files.write("job/catalog.csv", std::regex_replace(read_file(cluster_.job.catalog_file),
                                                             std::regex("410"), "1"));
  expect_failure(submit("carol"), 3, {"another catalog"});
  cluster_.start_all();
  expect_failure(cluster_.lead(), 3, {"changed since the submission from carol"});
}

TEST_P(Submissions, SharesDoNotOutliveThePolicyThatTheirPartySaw) {
  EXPECT_EQ(submit("carol").code, 0);
  cluster_.files.write("job/job.toml",
                       std::regex_replace(read_file(cluster_.job_file()),
                                          std::regex("max_runs = 10"), "max_runs = 99"));
  cluster_.start_all();
  expect_failure(cluster_.lead(), 3, {"changed since the submission from carol"});
  EXPECT_TRUE(cluster_.nodes["hub"]->says("alice gave up: the catalog or the job has changed"));
  EXPECT_EQ(submit("carol").code, 0);
  EXPECT_EQ(cluster_.lead().out, "Town Library\n");
}

TEST_P(Submissions, ASubmitterFetchesTheResultThatTheHelperCannotRead) {
  EXPECT_EQ(submit("carol").code, 0);
  expect_failure(run(cluster_.command("result", "carol")), 3, {"no run has finished"});
  for (const std::string verb : {"solve", "intersect"}) {
    const std::string answer = cluster_.lead(verb).out;
    cluster_.start_all();
    EXPECT_THAT(answer, HasSubstr("Town Library"));
    EXPECT_EQ(run(cluster_.command("result", "carol")).out, answer);
  }
  EXPECT_THAT(run(cluster_.command("result", "carol", {"--json"})).out,
              HasSubstr(R"("operation":"intersect","time":"2)"));
  expect_failure(run(cluster_.command("result", "hub")), 2, {"wrong role"});
}

INSTANTIATE_TEST_SUITE_P(Network, Submissions, testing::Values("seeded", "pads"),
                         [](const auto& mode) { return mode.param; });

TEST(Network, TwoRolesInOnePartyAreRefused) {
  const Cluster cluster = Cluster::venues({"--scheme", "shares"});
  const std::string merged = std::regex_replace(
      read_file(cluster.job_file()), std::regex("name = \"carol\""), "$&\nparty = \"alice\"");
  EXPECT_THAT(error_of([&] { net::read_job(cluster.files.write("merged", merged)); }),
              HasSubstr("alice and carol have the same party"));
  const Words init = {"init",      cluster.files.path("other"),  "--scheme",  "shares",
                      "--catalog", example("venues/venues.csv"), "--parties", "a,b"};
  expect_failure(run(init), 2, {"add a helper"});
  expect_failure(run(init + Words{"--helpers", "b"}), 2, {"two roles"});
}

TEST(Network, ThreeProcessesSolveTheAirlines) {
  SKIP_WITHOUT_PUBLIC_DATA();
  Cluster cluster({"--parties", "LH,AF,BA", "--scheme", "shares", "--catalog",
                   public_data("airports/airports.csv"), "--maximize", "inbound_routes"},
                  {{"LH", public_data("airports/LH.txt")},
                   {"AF", public_data("airports/AF.txt")},
                   {"BA", public_data("airports/BA.txt")}});
  cluster.start_all();
  EXPECT_EQ(cluster.nodes.size(), 2U);
  EXPECT_EQ(cluster.lead().out, "ATL\n");
}

TEST(Network, TwoHelpersServeAHundredSubmittersAlsoAfterARestart) {
  const Scratch files;
  std::string parties = "p0";
  std::map<std::string, std::string> sets;
  for (int party = 0; party <= 100; ++party) {
    const std::string name = "p" + std::to_string(party);
    if (party > 0) parties += "," + name;
    sets[name] = files.write(name + ".constraints", "x != " + std::to_string(party));
  }
  Cluster cluster({"--parties", parties, "--scheme", "shares", "--helpers", "h1,h2", "--model",
                   files.write("m", "minimize = 'x'\nvariables.x = { min = 0, max = 20000 }")},
                  sets);
  cluster.start_all();
  for (int party = 1; party <= 100; ++party)
    ASSERT_EQ(run(cluster.command("submit", "p" + std::to_string(party))).code, 0);
  EXPECT_EQ(cluster.lead().out, "x=101\n");
  cluster.start_all();
  EXPECT_EQ(cluster.lead().out, "x=101\n");
  EXPECT_EQ(run(cluster.command("result", "p77")).out, "x=101\n");
}

}  // namespace
}  // namespace dofsp::test
