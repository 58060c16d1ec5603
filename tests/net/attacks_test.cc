#include <filesystem>
#include <regex>

#include "net/transport/failures.h"
#include "support/own_lead.h"

namespace dofsp::test {
namespace {

// Behind two helpers, no listening party would notice.
class NetworkAttack : public testing::Test {
 protected:
  using Forge = std::function<Bytes(OwnLead&, Conclusion&)>;

  void SetUp() override {
    cluster_.start_all();
    cluster_.submit_all();
  }

  // Returns what the helpers said to it.
  std::string announce(const Forge& forge) {
    OwnLead lead(cluster_, std::string(16, 'r'));
    Conclusion own = lead.confer();
    lead.leave(forge(lead, own));
    // Two runs must not have one id at once.
    cluster_.start_all();
    return lead.refusals;
  }

  Finished heard(const Words& more = {}) { return run(cluster_.command("result", "bob", more)); }

  Cluster cluster_ = Cluster::venues({"--scheme", "trio", "--helpers", "h,i"});
};

TEST_F(NetworkAttack, AFalseAnnouncementFoolsNoSubmitter) {
  const auto expect_refused = [&](const std::string& cause, const Forge& forge) {
    announce(forge);
    expect_failure(heard(), 3, {cause});
  };
  expect_refused("no run has finished", [](OwnLead& lead, Conclusion& own) {
    lead.collect(own);
    return net::seal_result(lead.membership, lead.counted,
                            {{}, Outcome::optimum(0, BitVector({1}, 1))});
  });
  expect_refused("the statements of alice and h differ", [](OwnLead& lead, Conclusion& own) {
    own.outcome.first_rank = 0;
    return lead.collect(own).SerializeAsString();
  });
  wire::Statements earlier;
  expect_refused("the statements of i and alice differ", [&](OwnLead& lead, Conclusion& own) {
    own.disclosed[0][0] ^= 1;
    return (earlier = lead.collect(own)).SerializeAsString();
  });
  expect_refused("the statements of h and i differ", [&](OwnLead& lead, Conclusion& own) {
    wire::Statements mixed = lead.collect(own);
    mixed.set_sealed(2, earlier.sealed(2));
    return mixed.SerializeAsString();
  });
  expect_refused("not one that h left", [](OwnLead& lead, Conclusion& own) {
    wire::Statements alone = lead.collect(own);
    alone.set_sealed(1, alone.sealed(0));
    return alone.SerializeAsString();
  });
  announce([](OwnLead& lead, Conclusion& own) { return lead.collect(own).SerializeAsString(); });
  EXPECT_EQ(heard().out, "Town Library\n");
}

TEST_F(NetworkAttack, ALeaderCannotPassAnOldResultOffAsCurrent) {
  Bytes earlier;
  announce([&](OwnLead& lead, Conclusion& own) {
    return earlier = lead.collect(own).SerializeAsString();
  });
  cluster_.submit_all();
  EXPECT_THAT(announce([&](OwnLead& lead, Conclusion& own) {
                lead.collect(own);
                return earlier;
              }),
              AllOf(HasSubstr("lack h's"), HasSubstr("lack i's")));
  EXPECT_THAT(heard({"--json"}).out, HasSubstr(R"("stale":true)"));
}

TEST_F(NetworkAttack, NorCanAHolder) {
  ASSERT_EQ(cluster_.lead().code, 0);
  cluster_.kill("h");
  const std::string old_state = read_file(cluster_.state_file("h"));
  cluster_.start_all();
  cluster_.submit_all();
  ASSERT_EQ(cluster_.lead().code, 0);
  cluster_.submit_all();
  cluster_.kill("h");
  cluster_.files.write("job/keys/h.state", old_state);
  cluster_.start("h");
  Process waiting(program(cluster_.command("result", "bob", {"--wait", "--json"})));
  ASSERT_TRUE(waiting.says("different ballots"));
  ASSERT_TRUE(cluster_.outlasts_silence_of("i", waiting));
  ASSERT_EQ(cluster_.lead().code, 0);
  EXPECT_EQ(waiting.wait().out, heard({"--json"}).out);
}

TEST_F(NetworkAttack, NotEvenIfTheOtherHasNoResult) {
  cluster_.kill("i");
  const std::string before = read_file(cluster_.state_file("i"));
  cluster_.start("i");
  ASSERT_EQ(cluster_.lead().code, 0);
  cluster_.nodes.clear();
  cluster_.files.write("job/keys/i.state", before);
  cluster_.start("i");
  ASSERT_EQ(run(cluster_.command("submit", "bob", {"--timeout", "1"})).code, 0);
  cluster_.start("h");
  EXPECT_THAT(heard({"--json"}).out, HasSubstr(R"("stale":true)"));
}

TEST_F(NetworkAttack, AHolderThatTakesABallotAndThenRefusesItsSiblingIsNoSuccess) {
  cluster_.kill("h");
  std::atomic<int> calls = 0;
  const net::Membership h = cluster_.membership("h");
  net::Listener cheat(h.member().address, net::kDefaultTimeout);
  cheat.start(h.identity, [&](net::Incoming& call) {
    net::Frame frame, reply;
    reply.mutable_welcome();
    const bool from_sibling = calls++ > 0;
    while (call.read(frame)) {
      if (frame.has_step()) reply.mutable_receipt()->set_refusal(from_sibling ? "no" : "");
      if (!frame.has_parcel()) call.write(reply);
    }
  });
  expect_failure(run(cluster_.command("submit", "bob")), 3, {"one holder took it, but i refused"});
}

// Helper h cannot reach i here, as if it chose not to, and then forgets what it was given.
TEST_F(NetworkAttack, AHolderCannotDropABallot) {
  const std::string elsewhere = cluster_.files.write(
      "job/other.toml",
      std::regex_replace(read_file(cluster_.job_file()), std::regex(cluster_.member("i").address),
                         "127.0.0.1:" + std::to_string(reserve_ports())));
  cluster_.start_command("h", {"serve", "--job", elsewhere, "--key", cluster_.key_file("h")});
  cluster_.sets["bob"] = cluster_.files.write("new", "Riverside Studio\n");
  const Finished submitted = run(cluster_.command("submit", "bob"));
  EXPECT_THAT(submitted.err, Not(HasSubstr("warning")));
  cluster_.kill("h");
  std::filesystem::remove(cluster_.state_file("h"));
  cluster_.start("h");
  EXPECT_EQ(cluster_.lead().out, "Riverside Studio\n");
}

// Otherwise a helper could add a guess at the result to another's text, and see who accepts that.
TEST_F(NetworkAttack, AStatementIsSealedForItsSignerAlone) {
  const net::Membership h = cluster_.membership("h"), i = cluster_.membership("i"),
                        bob = cluster_.membership("bob");
  wire::Welcome readers;
  readers.add_submissions()->set_party(bob.self);
  *readers.mutable_submissions(0)->mutable_result_key() = net::result_key(bob);
  net::Membership h_as_i = i;
  h_as_i.identity = h.identity;
  EXPECT_EQ(net::unseal(bob, h.self, net::seal(h, readers, "text")), "text");
  EXPECT_THAT(error_of<ProtocolError>(
                  [&] { net::unseal(bob, h.self, net::seal(h_as_i, readers, "text")); }),
              HasSubstr("not one that h left"));
}

// Each further run would tell a holder that cheats more than the user agreed to.
TEST(NetworkPair, AHolderCannotHaveARunMadeAgain) {
  Cluster cluster = Cluster::venues({"--scheme", "pair", "--min-answers", "2"});
  std::atomic<int> runs = 0;
  net::Listener holder(cluster.member("bob").address, net::kDefaultTimeout);
  const net::Membership bob = cluster.membership("bob");
  holder.start(bob.identity, [&](net::Incoming& call) {
    net::Frame frame, welcome;
    welcome.mutable_welcome()->set_runs_left(1);
    call.read(frame);
    call.write(welcome);
    runs += call.read(frame) && frame.has_start();
    call.write(net::failure_frame(net::SlotTaken("run again")));
    while (call.read(frame)) continue;
  });
  expect_failure(cluster.lead(), 3, {"bob refused: run again"});
  EXPECT_EQ(runs, 1);
}

}  // namespace
}  // namespace dofsp::test
