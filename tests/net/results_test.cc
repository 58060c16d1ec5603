#include <csignal>

#include "net/run/sealed_result.h"
#include "support/checks.h"
#include "support/cluster.h"

namespace dofsp::test {
namespace {

// carol submits, and the holders are the helper and bob.
class Results : public testing::Test {
 protected:
  void SetUp() override {
    cluster_.start_all();
    EXPECT_EQ(run(cluster_.command("submit", "carol")).code, 0);
  }
  Finished result(const std::string& party, const Words& more = {}) {
    return run(cluster_.command("result", party, more));
  }
  void withdraw() {
    cluster_.sets["carol"] = cluster_.files.write("new", "Glasshouse\n");
    EXPECT_EQ(run(cluster_.command("submit", "carol")).code, 0);
  }

  Cluster cluster_ = Cluster::venues(
      {"--scheme", "shares", "--helpers", "hub", "--allow", "solve,intersect,count"});
};

TEST_F(Results, OneThatPredatesASubmissionSaysSo) {
  EXPECT_EQ(cluster_.lead().code, 0);
  EXPECT_EQ(result("carol", {"--quiet"}).err, "");
  withdraw();
  cluster_.start_all();
  for (const std::string party : {"carol", "bob"}) {
    EXPECT_THAT(result(party, {"--quiet"}).err, HasSubstr("warning: this run predates"));
    EXPECT_THAT(result(party, {"--json"}).out, HasSubstr(R"("stale":true)"));
  }
  EXPECT_EQ(cluster_.lead().code, 0);
  const Finished fresh = result("carol", {"--quiet"});
  EXPECT_EQ(fresh.out + fresh.err, "Glasshouse\n");
}

TEST_F(Results, EachOperationKeepsItsLatest) {
  std::map<std::string, std::string> answers;
  for (const std::string verb : {"solve", "intersect", "count"}) {
    expect_failure(result("carol", {"--operation", verb}), 3, {"no run has finished yet"});
    answers[verb] = cluster_.lead(verb).out;
  }
  cluster_.start_all();
  for (const std::string party : {"carol", "bob"}) {
    EXPECT_EQ(result(party).out, "3\n");
    for (const auto& [verb, answer] : answers)
      EXPECT_EQ(result(party, {"--operation", verb}).out, answer);
  }
  expect_failure(result("alice"), 2, {"wrong role"});
}

TEST_F(Results, WaitOutlastsAStaleResultAndARestart) {
  EXPECT_EQ(cluster_.lead().code, 0);
  withdraw();
  expect_failure(result("carol", {"--wait", "--deadline", "1"}), 3, {"deadline passed"});
  Process waiting(program(cluster_.command("result", "carol", {"--wait"})));
  ASSERT_TRUE(waiting.says("waiting for the next run"));
  EXPECT_THAT(cluster_.nodes["hub"]->err(), Not(HasSubstr("refused")));
  cluster_.start_all();
  EXPECT_EQ(cluster_.lead().code, 0);
  EXPECT_EQ(waiting.wait().out, "Glasshouse\n");
}

TEST_F(Results, AHolderThatMissedASubmissionVouchesForNothing) {
  EXPECT_EQ(cluster_.lead().code, 0);
  const std::string backup = read_file(cluster_.state_file("hub"));
  withdraw();
  cluster_.kill("hub");
  cluster_.files.write("job/keys/hub.state", backup);
  cluster_.start("hub");
  EXPECT_THAT(result("carol").err, HasSubstr("predates"));
  Process waiting(program(cluster_.command("result", "carol", {"--wait"})));
  ASSERT_TRUE(waiting.says("waiting for the next run"));
  EXPECT_TRUE(cluster_.outlasts_silence_of("bob", waiting));
  cluster_.kill("bob");
  EXPECT_THAT(result("carol", {"--timeout", "1"}).err, HasSubstr("only one holder gave a result"));
}

TEST_F(Results, NorDoesOneThatMissedARunAsWell) {
  EXPECT_EQ(cluster_.lead().code, 0);
  const std::string backup = read_file(cluster_.state_file("hub"));
  EXPECT_EQ(cluster_.lead().code, 0);
  withdraw();
  cluster_.kill("hub");
  cluster_.files.write("job/keys/hub.state", backup);
  cluster_.start("hub");
  EXPECT_THAT(result("carol").err, HasSubstr("predates"));
}

TEST_F(Results, ASubmitterCanCheckOneAgainstItsSet) {
  EXPECT_EQ(cluster_.lead().code, 0);
  EXPECT_EQ(result("carol", {cluster_.sets["carol"]}).out, "Town Library\n");
  expect_failure(result("carol", {cluster_.files.write("other", "Glasshouse\n")}), 3,
                 {"not in this party's set"});
}

TEST(Reload, SighupTakesAGoodSetAndKeepsTheOldOneOverABad) {
  Cluster cluster = Cluster::venues({"--scheme", "shares"});
  cluster.sets["carol"] = cluster.files.write("carol.txt", "Town Library\n");
  cluster.start_all();
  const Process& carol = *cluster.nodes["carol"];
  cluster.files.write("carol.txt", "Secret Place\n");
  EXPECT_EQ(cluster.lead().out, "Town Library\n");
  EXPECT_THAT(carol.err(),
              HasSubstr("carol.txt has changed, and this node still serves what it read"));
  carol.signal(SIGHUP);
  EXPECT_TRUE(carol.says("cannot reload, so the old set stays"));
  EXPECT_EQ(cluster.lead().out, "Town Library\n");
  cluster.files.write("carol.txt", "Glasshouse\n");
  carol.signal(SIGHUP);
  EXPECT_TRUE(carol.says("reloaded"));
  EXPECT_THAT(run(cluster.command("result", "carol")).err, HasSubstr("predates a change"));
  EXPECT_EQ(cluster.lead().out, "Glasshouse\n");
  EXPECT_THAT(carol.err(), Not(HasSubstr("Secret")));
  cluster.files.write("job/job.toml", read_file(cluster.job_file()) + "\n");
  EXPECT_TRUE(carol.says("job.toml has changed"));
}

TEST(Reload, APipeAndAHelperOutliveSighup) {
  Cluster cluster = Cluster::venues({"--scheme", "shares", "--helpers", "hub"});
  cluster.start("hub");
  cluster.sets["bob"] = "-";
  const Process bob(program(cluster.command("serve", "bob", {"--quiet"})), "Town Library\n");
  ASSERT_TRUE(bob.says("listening"));
  bob.signal(SIGHUP);
  cluster.nodes["hub"]->signal(SIGHUP);
  EXPECT_TRUE(bob.says("the old set stays"));
  EXPECT_EQ(run(cluster.command("submit", "carol")).code, 0);
  EXPECT_EQ(cluster.lead().out, "Town Library\n");
}

TEST(Network, AResultNamesOnlySubmittersAsCounted) {
  Cluster cluster = Cluster::lunch({"--scheme", "shares"});
  wire::Welcome welcome;
  for (const NodeId party : {0U, 1U, 3U, 4U, 4'000'000U})
    welcome.add_submissions()->set_party(party);
  const auto counted = net::result_of(cluster.membership("alice").plan({}), {}, welcome).counted;
  ASSERT_EQ(counted.size(), 1U);
  EXPECT_EQ(counted.front().party(), 3U);
}

}  // namespace
}  // namespace dofsp::test
