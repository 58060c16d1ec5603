#include <regex>

#include "net/run/ballot.h"
#include "net/run/dial/carrier.h"
#include "random/sources.h"
#include "support/checks.h"
#include "support/cluster.h"
#include "support/wire.h"

namespace dofsp::test {
namespace {

// Two results that differ in one party would show its answer. Carol and Dave submit, and a run may
// go ahead without one of them.
class Freezing : public testing::TestWithParam<std::string> {
 protected:
  void SetUp() override { cluster_.start_all(); }

  Finished submit(const std::string& party) { return run(cluster_.command("submit", party)); }

  void edit_job(const std::string& from, const std::string& to) {
    const std::string job = read_file(cluster_.job_file());
    ASSERT_THAT(job, HasSubstr(from));
    cluster_.job = net::read_job(
        cluster_.files.write("job/job.toml", std::regex_replace(job, std::regex(from), to)));
    cluster_.start_all();
  }

  Cluster cluster_ =
      Cluster::lunch({"--scheme", GetParam(), "--helpers", "h", "--min-answers", "3", "--quorum",
                      "1", "--maximize-total", "stars", "--scale", "1:5"});
};

TEST_P(Freezing, OutlastsAChangeOfTerms) {
  submit("carol");
  const std::string first = cluster_.lead().out;
  ASSERT_NE(first, "");
  edit_job("max_runs = 10", "max_runs = 11");
  expect_failure(cluster_.lead(), 3, {"frozen", "put every copy back"});
  expect_failure(submit("carol"), 3, {"frozen", "back as they were"});
  expect_failure(submit("dave"), 3, {"frozen"});
  edit_job("max_runs = 11", "max_runs = 10");
  expect_failure(submit("dave"), 3, {"frozen"});
  EXPECT_EQ(cluster_.lead().out, first);
}

TEST_P(Freezing, OutlastsARestartEvenWithNoBallot) {
  edit_job("min_answers = 3", "min_answers = 2");
  EXPECT_EQ(cluster_.lead().code, 0);
  cluster_.start_all();
  expect_failure(submit("dave"), 3, {"frozen"});
}

TEST_P(Freezing, AWithdrawnBallotStaysSoAcrossAChangeOfTerms) {
  const std::string older = cluster_.files.path("ballot");
  run(cluster_.command("submit", "dave", {"--out", older}));
  edit_job("max_runs = 10", "max_runs = 11");
  submit("dave");
  edit_job("max_runs = 11", "max_runs = 10");
  expect_failure(run(cluster_.command("deliver", "alice", {older})), 3, {"a later answer"});
}

TEST_P(Freezing, APartyThatAnsweredIsNeverAbsent) {
  cluster_.submit_all();
  EXPECT_EQ(cluster_.lead().code, 0);
  edit_job("max_runs = 10", "max_runs = 11");
  submit("carol");
  expect_failure(cluster_.lead(), 3, {"has changed since the submission from dave"});
  // The holders refuse it too, to a leader that does not look.
  const net::Membership alice = cluster_.membership("alice");
  net::Session session(alice, net::servers_of(alice.layout));
  EXPECT_THAT(error_of<PeerError>([&] {
                start_run(alice, session);
                session.receive(session.nodes().front());
              }),
              HasSubstr("from dave, who must submit again"));
}

TEST_P(Freezing, AResultIsNotReadUnderAnotherQuestion) {
  cluster_.submit_all();
  EXPECT_EQ(cluster_.lead().code, 0);
  edit_job("1:5", "0:10:0.5");
  for (const std::string party : {"bob", "dave"})
    expect_failure(run(cluster_.command("result", party)), 3, {"no run has finished yet"});
}

TEST_P(Freezing, ADamagedBallotComesBackFromTheOtherHolder) {
  submit("carol");
  const std::string first = cluster_.lead().out;
  cluster_.kill("h");
  std::string state = read_file(cluster_.state_file("h"));
  for (std::size_t at = 0; (at = state.find("dofsp-ballot-1", at)) != state.npos;) state[at] ^= 1;
  cluster_.files.write("job/keys/h.state", state);
  cluster_.start("h");
  EXPECT_THAT(cluster_.nodes["h"]->err(), HasSubstr("damaged"));
  const Finished again = cluster_.lead();
  EXPECT_EQ(again.out, first) << again.err;
}

INSTANTIATE_TEST_SUITE_P(Network, Freezing, testing::Values("shares", "trio"),
                         [](const auto& scheme) { return scheme.param; });

TEST(Network, ABallotWithUnequalCopiesIsNotFrozenIn) {
  Cluster cluster =
      Cluster::lunch({"--scheme", "trio", "--helpers", "h", "--min-answers", "3", "--most"});
  cluster.start_all();
  const net::Membership carol = cluster.membership("carol");
  KeyStream coins(Key{1});
  const Bytes first = net::make_ballot(carol, BitVector(5), 1, coins),
              second = net::make_ballot(carol, BitVector(5), 1, coins);
  net::Ballot mixed = net::Ballot::parse(first);
  mixed.parts.front() = net::Ballot::parse(second).parts.front();
  const std::string signature = carol.identity.sign(mixed.digest());
  mixed.signature = signature;
  const Bytes bytes = mixed.bytes();
  ASSERT_EQ(net::carry(carol, std::array{std::string_view(bytes)}, {}, {}).refusals.front(), "");
  expect_failure(cluster.lead(), 3, {"copies of a ballot's share differ", "carol"});
  EXPECT_EQ(run(cluster.command("submit", "carol")).code, 0);
  EXPECT_EQ(cluster.lead().code, 0);
}

}  // namespace
}  // namespace dofsp::test
