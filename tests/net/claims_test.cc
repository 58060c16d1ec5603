#include "net/run/dial/carrier.h"
#include "net/run/dial/handshake.h"
#include "net/run/serve/submissions.h"
#include "support/browsers.h"
#include "support/checks.h"
#include "support/cluster.h"

namespace dofsp::test {
namespace {

// Only dave's answer decides which of w, x, y and z wins.
class Claims : public testing::TestWithParam<std::string> {
 protected:
  Cluster job() {
    const std::string all = files_.write("all", "w\nx\ny\nz\n");
    return {
        {"--scheme", GetParam(), "--parties", GetParam() == "pair" ? "a,b" : "a,b,c", "--invite",
         "dave", "--catalog", files_.write("catalog", "item\nw\nx\ny\nz\n"), "--top", "1"},
        {{"a", all}, {"b", all}, {"c", all}, {"dave", files_.write("dave", "z\n")}}};
  }

  void SetUp() override { cluster_.start_all(); }

  std::string refusal_of(const Bytes& ballot, const std::string& holder = "b") {
    const net::Membership carrier = cluster_.membership("a");
    const auto node = static_cast<NodeId>(&cluster_.member(holder) - cluster_.job.members.data());
    return net::Carrier(carrier, node, {}).deliver(ballot).refusal();
  }

  void edit_job(const std::string& old_text, const std::string& new_text) {
    std::string text = read_file(cluster_.job_file());
    text.replace(text.find(old_text), old_text.size(), new_text);
    cluster_.job = net::read_job(cluster_.files.write("job/job.toml", text));
    cluster_.start_all();
  }

  const Scratch files_;
  Cluster cluster_ = job();
  const net::Membership dave_ = cluster_.membership("dave");
  const std::uint64_t now_ = net::now_in_milliseconds();
};

TEST_P(Claims, TheFirstBrowserKeepsThePlace) {
  const Browser first(dave_), second(dave_);
  ASSERT_EQ(refusal_of(first.ballot("0100", now_)), "");
  cluster_.start_all();
  for (const net::MemberSpec& holder : cluster_.job.members) {
    if (!holder.listens()) continue;
    EXPECT_THAT(refusal_of(second.ballot("1000", now_ + 1), holder.name),
                HasSubstr("link was used"));
  }
  expect_failure(run(cluster_.command("submit", "dave")), 3, {"dave's link was used"});
  EXPECT_EQ(cluster_.lead().out, "x\n");
  ASSERT_EQ(refusal_of(first.ballot("0010", now_ + 1)), "");
  EXPECT_EQ(cluster_.lead().out, "y\n");
}

TEST_P(Claims, ABrowserReplacesTheKeysAnswerWhateverItsTime) {
  cluster_.submit_all();
  ASSERT_EQ(refusal_of(Browser(dave_).ballot("0100", 1)), "");
  EXPECT_EQ(cluster_.lead().out, "x\n");
}

TEST_P(Claims, EveryLinkOfTheChainIsChecked) {
  const Browser real(dave_);
  net::Membership forger = dave_;
  forger.identity = net::Identity::generate("dave");
  EXPECT_THAT(refusal_of(Browser(forger).ballot("1000", now_)), HasSubstr("did not invite"));
  net::Membership other_job = dave_;
  other_job.job.id = "other";
  Browser misled(dave_);
  const Browser elsewhere(other_job);
  misled.key = elsewhere.key;
  misled.claim = elsewhere.claim;
  EXPECT_THAT(refusal_of(misled.ballot("1000", now_)), HasSubstr("did not invite"));

  // Every node sees a claim, so none may be able to use it.
  Browser thief(dave_);
  thief.claim = real.claim;
  EXPECT_THAT(refusal_of(thief.ballot("1000", now_)), HasSubstr("not as dave signed it"));
  net::Claim swapped = net::Claim::parse(real.claim);
  const std::string thiefs_key = thief.key.public_key().signing_key();
  swapped.browser_key = thiefs_key;
  thief.claim = swapped.bytes();
  EXPECT_THAT(refusal_of(thief.ballot("1000", now_)), HasSubstr("did not invite"));
  EXPECT_EQ(refusal_of(real.ballot("1000", now_)), "");
}

TEST_P(Claims, APinOutlastsAnEditOfTheJobButNotANewKey) {
  ASSERT_EQ(refusal_of(Browser(dave_).ballot("0100", now_)), "");
  edit_job("max_runs = 10", "max_runs = 11");
  const net::Membership edited = cluster_.membership("dave");
  EXPECT_THAT(refusal_of(Browser(edited).ballot("1000", now_ + 1)), HasSubstr("link was used"));

  std::filesystem::remove(cluster_.key_file("dave"));
  const std::string line = run({"keygen", cluster_.key_file("dave")}).out;
  edit_job(dave_.member().key.text(), line.substr(0, line.size() - 1));
  Process waiting(program(cluster_.command("solve", "a", {"--wait"})));
  ASSERT_TRUE(waiting.says("changed since the submission from dave"));
  const net::Membership renewed = cluster_.membership("dave");
  ASSERT_EQ(refusal_of(Browser(renewed).ballot("0010", now_ + 1)), "");
  EXPECT_EQ(waiting.wait().out, "y\n");
}

TEST_P(Claims, APinOutlastsADamagedShare) {
  const Browser first(dave_);
  const Bytes ballot = first.ballot("0100", now_);
  ASSERT_EQ(refusal_of(ballot), "");
  cluster_.nodes.clear();
  const std::string state = cluster_.state_file("b");
  flip_bits(state, read_file(state).find(ballot.substr(ballot.size() - 16)));
  cluster_.start_all();
  EXPECT_THAT(cluster_.nodes["b"]->err(), HasSubstr("fails its checksum"));
  EXPECT_THAT(refusal_of(Browser(dave_).ballot("1000", now_ + 1)),
              testing::StartsWith("dave's link was used"));
  EXPECT_EQ(refusal_of(first.ballot("0010", now_ + 1)), "");
  EXPECT_EQ(cluster_.lead().out, "y\n");
}

// A total, and who was absent, are read by the number and the order of the parties.
TEST_P(Claims, AResultGoesWhenTheMembersChange) {
  cluster_.submit_all();
  ASSERT_EQ(cluster_.lead().out, "z\n");
  const std::string line = run({"keygen", files_.path("erin")}).out;
  edit_job("[[node]]", "[[node]]\nname = 'erin'\nrole = 'submitter'\nkey = '" +
                           line.substr(0, line.size() - 1) + "'\n[[node]]");
  expect_failure(run(cluster_.command("result", "b")), 3, {"no run has finished yet"});
}

TEST_P(Claims, AFirstBallotNeedsBothHoldersAndALaterOneDoesNot) {
  if (GetParam() == "pair") GTEST_SKIP() << "it has one holder that listens";
  const Browser lost(dave_), kept(dave_);
  cluster_.start("b", {"--timeout", "1"});
  cluster_.kill("c");
  EXPECT_THAT(refusal_of(lost.ballot("1000", now_)), HasSubstr("both holders must take"));
  cluster_.start("c");
  ASSERT_EQ(refusal_of(kept.ballot("0100", now_), "c"), "");
  cluster_.kill("c");
  ASSERT_EQ(refusal_of(kept.ballot("0010", now_ + 1)), "");
  cluster_.start("c");
  EXPECT_EQ(cluster_.lead().out, "y\n");
}

TEST_P(Claims, NoOtherBrowserGetsInWhileAFirstBallotIsPassedOn) {
  const net::Membership holder = cluster_.membership("b");
  net::State state(files_.path("state"));
  net::Submissions submissions(holder, state, {});
  const auto label = [&] {
    return net::check_ballot(holder, net::Ballot::parse(Browser(dave_).ballot("1000", now_)));
  };
  std::shared_ptr<void> first = submissions.reserve(label());
  EXPECT_THAT(error_of<PeerError>([&] { submissions.check_wanted(label()); }),
              HasSubstr("link was used"));
  first.reset();
  EXPECT_NE(submissions.reserve(label()), nullptr);
}

TEST_P(Claims, AnOlderLeaderIsRefusedBeforeItSpendsARun) {
  if (GetParam() != "shares") GTEST_SKIP() << "no older dofsp has this scheme";
  ASSERT_EQ(refusal_of(Browser(dave_).ballot("0100", now_)), "");
  const net::Membership leader = cluster_.membership("a");
  net::Frame hello = net::make_hello(leader, wire::Hello::RUN, net::new_run_id());
  hello.mutable_hello()->clear_knows_claims();
  net::Session session(leader, net::servers_of(leader.layout));
  EXPECT_THAT(error_of<PeerError>([&] { net::greet(session, hello); }),
              HasSubstr("upgrade the leader"));
  EXPECT_THAT(run(cluster_.command("check", "a")).out, HasSubstr("10 runs left"));
}

INSTANTIATE_TEST_SUITE_P(Network, Claims, testing::Values("pair", "trio", "shares"));

}  // namespace
}  // namespace dofsp::test
