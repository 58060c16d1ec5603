#include <csignal>
#include <regex>
#include <thread>

#include "input/catalog/catalogs.h"
#include "input/catalog/files.h"
#include "net/run/dial/leader.h"
#include "support/checks.h"
#include "support/cluster.h"
#include "support/wire.h"

namespace dofsp::test {
namespace {

using namespace std::chrono_literals;

// The scheme, and the node that fails.
class Faults : public testing::TestWithParam<std::pair<std::string, std::string>> {
 protected:
  void SetUp() override {
    cluster_.start_all();
    cluster_.submit_all();
  }

  // Leads a run, and calls `midway` once the first chunk has gone out.
  std::string lead_with(const std::function<void()>& midway, net::Duration timeout = 2s) {
    net::Membership membership = cluster_.membership("alice");
    membership.timeout = timeout;
    bool called = false;
    const auto progress = [&](std::uint64_t, std::uint64_t) {
      if (!std::exchange(called, true)) midway();
    };
    return error_of<PeerError>([&] {
      net::lead_run(membership, {}, BitVector({0xFF}, 8), {{}, progress});
    });
  }

  void expect_recovery() {
    for (const auto& [name, node] : cluster_.nodes) EXPECT_TRUE(node->running()) << name;
    const Finished next = cluster_.lead();
    EXPECT_EQ(next.out, "Town Library\n") << next.err;
  }

  const std::string victim_ = GetParam().second;
  Cluster cluster_ = Cluster::venues({"--scheme", GetParam().first});
};

TEST_P(Faults, AnAbsentNodeIsNamed) {
  cluster_.kill(victim_);
  expect_failure(cluster_.lead("solve", {"--timeout", "1"}), 3,
                 {victim_ + " cannot be reached", "nothing listens"});
  expect_failure({3, "", cluster_.lead("check", {"--timeout", "1"}).err}, 3, {victim_});
  cluster_.start(victim_);
  EXPECT_THAT(cluster_.lead("check").out, Not(HasSubstr("9 runs")));
  expect_recovery();
}

TEST_P(Faults, ANodeKilledMidRunIsNamed) {
  EXPECT_THAT(lead_with([&] { cluster_.kill(victim_); }), testing::StartsWith(victim_));
  cluster_.start(victim_);
  expect_recovery();
}

TEST_P(Faults, ANodeFrozenMidRunOrBeforeIsNamed) {
  EXPECT_THAT(lead_with([&] { cluster_.nodes[victim_]->signal(SIGSTOP); }),
              AllOf(testing::StartsWith(victim_), HasSubstr("frozen")));
  expect_failure(cluster_.lead("solve", {"--timeout", "3"}), 3,
                 {"waiting for " + victim_, "frozen"});
  cluster_.nodes[victim_]->signal(SIGCONT);
  expect_recovery();
}

TEST_P(Faults, ADeadlineCutsShortEvenTheConnecting) {
  cluster_.nodes[victim_]->signal(SIGSTOP);
  expect_failure(cluster_.lead("solve", {"--deadline", "2", "--timeout", "86400"}), 3,
                 {"deadline passed while waiting for " + victim_});
}

TEST_P(Faults, ANodeLostAtTheEndCostsTheOthersNoResult) {
  if (has_equals(cluster_.job.scheme)) GTEST_SKIP() << "equals have no announcement";
  const net::Membership membership = cluster_.membership("alice");
  net::Session session(membership, net::servers_of(membership.layout));
  start_run(membership, session);
  const auto catalog = table_catalog(read_text(cluster_.job.catalog_file), cluster_.job.catalog);
  const Outcome answer = Outcome::from_intersection(
      {}, membership.levels,
      read_set(*catalog, cluster_.files.write("s", "Town Library"), {}).items);
  session.isolate_failures();
  const NodeId lost = *membership.job.find(cluster_.member(victim_).key.pem());
  cluster_.kill(victim_);
  EXPECT_THAT(error_of<PeerError>([&] { session.read(lost, net::Frame::kDone); }),
              testing::StartsWith(victim_));
  for (const NodeId node : session.nodes()) {
    net::send_outcome(answer, [&](const net::Frame& frame) { session.write(node, frame); });
    if (node == lost) continue;
    session.read(node, net::Frame::kDone);
    EXPECT_EQ(cluster_.nodes[membership.job.name(node)]->out(), "Town Library\n");
  }
}

TEST_P(Faults, ASlowRunIsNotCutOff) {
  cluster_.start_all({"--timeout", "2"});
  EXPECT_EQ(lead_with([] { std::this_thread::sleep_for(5s); }), "(no error)");
}

TEST_P(Faults, AnAbandonedRunIsCleanedUp) {
  EXPECT_EQ(lead_with([&] {
              EXPECT_TRUE(cluster_.nodes[victim_]->says("started"));
              throw PeerError("gone");
            }),
            "gone");
  EXPECT_TRUE(cluster_.nodes[victim_]->says("ended early: alice gave up: gone"));
  expect_recovery();
}

TEST_P(Faults, TheOtherNodesLogTheRealCauseWithTheTime) {
  if (cluster_.nodes.size() == 1) GTEST_SKIP() << "there is no other node";
  const Process& witness = *cluster_.nodes.begin()->second;
  lead_with([&] { cluster_.kill(victim_); });
  // A holder that is still linking up finds out for itself.
  EXPECT_TRUE(witness.says("ended early: "));
  EXPECT_THAT(witness.err(), testing::ContainsRegex("ended early: (alice gave up: )?" + victim_));
  EXPECT_EQ(cluster_.lead("solve", {"--timeout", "1"}).code, 3);
  EXPECT_TRUE(witness.says("alice gave up: " + victim_ + " cannot be reached: nothing listens"));
  cluster_.start(victim_);
  cluster_.nodes[victim_]->signal(SIGSTOP);
  EXPECT_EQ(cluster_.lead("solve", {"--deadline", "1"}).code, 3);
  EXPECT_TRUE(witness.says("alice gave up: the deadline passed while waiting for " + victim_));
  EXPECT_TRUE(std::regex_search(
      witness.err(), std::regex(R"(\n\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ run \w+ ended early)")));
}

TEST_P(Faults, AFrozenLeaderIsToldFromAKilledOne) {
  if (cluster_.nodes.size() == 1) GTEST_SKIP() << "there is no other node";
  for (const auto& [number, cause] : {std::pair{SIGKILL, "alice hung up without a word"},
                                      std::pair{SIGSTOP, "no sign of life from alice"}}) {
    cluster_.start_all({"--timeout", number == SIGSTOP ? "2" : "30"});
    cluster_.nodes[victim_]->signal(SIGSTOP);
    const Process leader(program(cluster_.command("solve", "alice", {"--timeout", "60"})));
    ASSERT_TRUE(leader.says("waiting for " + victim_));
    leader.signal(number);
    EXPECT_TRUE(cluster_.nodes.begin()->second->says(cause));
  }
}

INSTANTIATE_TEST_SUITE_P(Network, Faults,
                         testing::Values(std::pair{"sieve", "carol-1"},
                                         std::pair{"shares", "carol"}, std::pair{"pair", "bob"},
                                         std::pair{"trio", "carol"}),
                         [](const auto& fault) { return fault.param.first; });

// gRPC's own limit on connecting is 20 s.
TEST(Network, AFrozenNodeIsNoImpostorUnderALongTimeout) {
  Cluster cluster = Cluster::venues({"--scheme", "shares"});
  cluster.start_all();
  cluster.nodes["bob"]->signal(SIGSTOP);
  expect_failure(cluster.lead("solve", {"--timeout", "23"}), 3,
                 {"bob cannot be reached: no sign of life", "for 23 s"});
}

TEST(Network, TheWaitForAnotherHandshakeKeepsTheDeadline) {
  Cluster cluster = Cluster::venues({"--scheme", "shares", "--randomness", "pads"});
  cluster.start_all();
  const net::FileLock other(cluster.key_file("alice"), [] {});
  expect_failure(cluster.lead("solve", {"--deadline", "1"}), 3,
                 {"deadline passed while waiting for another run"});
}

}  // namespace
}  // namespace dofsp::test
