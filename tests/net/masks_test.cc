#include <set>
#include <thread>

#include "net/store/pad_file.h"
#include "support/checks.h"
#include "support/cluster.h"
#include "support/wire.h"

namespace dofsp::test {
namespace {

using net::Frame;

// A leader that sends the same bytes in every run, so that equal answers mean equal masks.
class Replayer {
 public:
  explicit Replayer(Cluster& cluster) : membership_(cluster.membership("alice")) {
    membership_.timeout = std::chrono::seconds(5);
  }

  // `interrupt` is called at each point of the run, numbered from 0.
  void run(
      const std::function<void(int)>& interrupt = [](int) {}, bool replay_start = false) {
    net::Session session(membership_, net::servers_of(membership_.layout));
    interrupt(0);
    const auto welcomes =
        net::greet(session, net::make_hello(membership_, wire::Hello::RUN, "the same run id."));
    interrupt(1);
    auto starts = net::broker(membership_, membership_.plan({}), session, welcomes);
    if (!replay_start) starts_ = starts;
    interrupt(2);
    for (const auto& [node, start] : starts_) session.write(node, start);
    interrupt(3);
    for (const NodeId node : {1, 2}) {
      if (node == 1 && !membership_.uses_pads())
        session.send(node, {Kind::kSeed, {}, 0, 0, Bytes(32, 's')});
      session.send(node,
                   {Kind::kLane, {0, 8}, 0, 0, node == 1 && !membership_.uses_pads() ? "" : "h"});
    }
    interrupt(4);
    for (const NodeId opener : membership_.layout.openers())
      session.send(opener, {Kind::kTest, {0, membership_.levels.count()}});
    for (const NodeId opener : membership_.layout.openers()) {
      EXPECT_TRUE(answers.emplace(opener, session.receive(opener).body).second)
          << "a mask was used twice";
      interrupt(5);
    }
  }

  std::set<std::pair<NodeId, Bytes>> answers;

 private:
  net::Membership membership_;
  std::map<NodeId, Frame> starts_;
};

TEST(Masks, AReplayedRunMeetsDifferentMasksOrARefusal) {
  Cluster cluster = Cluster::venues();
  Replayer leader(cluster);
  for (int run = 0; run < 3; ++run) {
    cluster.start_all();
    leader.run();
  }
  EXPECT_EQ(leader.answers.size(), 6U);
  cluster.start_all();
  EXPECT_THAT(error_of<PeerError>([&] { leader.run([](int) {}, true); }), HasSubstr("replayed"));
}

// The leader gives the last party's replicas the marks that it likes, and one link each.
TEST(Masks, SiblingsCannotBeFedFromDifferentSessions) {
  Cluster cluster = Cluster::venues();
  cluster.start_all();
  const net::Membership membership = cluster.membership("alice");
  const auto refusal = [&](const Words& marks) {
    net::Session session(membership, {3, 4});
    const std::string run = net::new_run_id();
    const auto welcomes = net::greet(session, net::make_hello(membership, wire::Hello::RUN, run));
    std::vector<std::unique_ptr<net::Call>> links;
    for (const NodeId node : {3, 4}) {
      Frame frame = net::make_hello(membership, wire::Hello::LINK, run);
      frame.mutable_hello()->set_mark(node == 3 ? "first session" : "second session");
      net::Call& link = *links.emplace_back(
          std::make_unique<net::Call>(cluster.membership(membership.job.name(node - 2)).identity,
                                      membership.job.members[node], membership.timeout));
      EXPECT_TRUE(!link.open() && link.write(frame) && link.read(frame) && frame.has_welcome());
      *frame.mutable_agree()->add_offers() = welcomes.at(7 - node).offer();
      frame.mutable_agree()->set_upstream(marks[node - 3]);
      session.write(node, frame);
    }
    Frame start;
    *start.mutable_start()->mutable_vouchers() =
        session.read(3, Frame::kAgreed).agreed().vouchers();
    session.read(4, Frame::kAgreed);
    return error_of<PeerError>([&] {
      session.write(4, start);
      session.receive(4);
    });
  };
  EXPECT_THAT(refusal({"first session", "first session"}), HasSubstr("comes from another session"));
  EXPECT_THAT(refusal({"first session", "second session"}), HasSubstr("key agreement failed"));
}

TEST(Masks, NoCrashMakesAPadByteServeTwice) {
  Cluster cluster = Cluster::venues({"--randomness", "pads", "--max-runs", "50"});
  Replayer leader(cluster);
  for (const std::string victim : {"bob-2", "carol-1"}) {
    for (int point = 0; point <= 5; ++point) {
      cluster.start_all();
      error_of<PeerError>([&] {
        leader.run([&](int reached) {
          if (reached == point) cluster.kill(victim);
        });
      });
      cluster.start_all();
      leader.run();
    }
  }
  EXPECT_GE(leader.answers.size(), 24U);
  EXPECT_EQ(cluster.lead().out, "Town Library\n");
}

TEST(Pads, ASlotStaysSpentWhenEitherTheStateOrTheFileIsRolledBack) {
  const Scratch files;
  const net::PadShape shape{"p.pad", {1, 2}, {{{Purpose::kLaneMask}, {0, 8}}}, 8};
  net::NewFiles made;
  net::write_pad(made, shape, 4, {files.path("a/p.pad"), files.path("b/p.pad")});
  const std::string fresh = read_file(files.path("b/p.pad"));
  net::State state(files.path("state")), lost(files.path("lost"));
  net::PadFile pad(shape, files.path("a"), state);
  const auto slot = pad.take(1);
  ASSERT_TRUE(slot);
  EXPECT_FALSE(pad.take(1) || pad.take(0) || pad.take(4));
  EXPECT_FALSE(net::PadFile(shape, files.path("a"), lost).take(1));
  EXPECT_FALSE(net::PadFile(shape, files.path("b"), state).take(1));
  const auto stream = slot->stream({Purpose::kLaneMask});
  EXPECT_EQ(stream->bits(64), fresh.substr(128 + 8, 8));
  EXPECT_THROW(stream->bits(1), Error);
}

TEST(Pads, ASpentSlotIsErasedWithItsChecksum) {
  Cluster cluster =
      Cluster::venues({"--scheme", "shares", "--randomness", "pads", "--max-runs", "3"});
  const std::string path = cluster.files.path("job/keys/bob.pads/bob+carol.pad");
  const std::string fresh = read_file(path);
  const std::size_t size = (fresh.size() - 128) / 3 - 32;
  const auto expect_erased = [&](std::size_t slots) {
    std::string expected = fresh;
    expected.replace(128, slots * size, slots * size, '\0');
    expected.replace(128 + 3 * size, slots * 32, slots * 32, '\0');
    EXPECT_EQ(read_file(path).substr(128), expected.substr(128));
  };
  cluster.start_all();
  EXPECT_EQ(cluster.lead().code, 0);
  expect_erased(1);
  const net::Membership membership = cluster.membership("alice");
  net::Session session(membership, net::servers_of(membership.layout));
  start_run(membership, session);
  expect_erased(1);
  cluster.start("bob");  // after a crash
  expect_erased(2);
}

TEST(Pads, ExhaustionIsRefusedAndNewPadsMendIt) {
  Cluster cluster = Cluster::venues({"--randomness", "pads"});
  const auto use_pads = [&](const std::string& folder, const Words& nodes) {
    const Finished made = run(
        {"pads", "--job", cluster.job_file(), "--runs", "1", "--out", cluster.files.path(folder)});
    EXPECT_THAT(made.out,
                AllOf(HasSubstr("bob-2 gets"), HasSubstr("never see it: the leader, alice")));
    for (const std::string& node : nodes)
      cluster.start(node, {"--pads", cluster.files.path(folder) + "/" + node + ".pads"});
  };
  const Words all = {"bob-1", "bob-2", "carol-1", "carol-2"};
  use_pads("first", all);
  EXPECT_EQ(cluster.lead("check").code, 0);
  EXPECT_EQ(cluster.lead().code, 0);
  expect_failure(cluster.lead(), 3, {"is used up", "dofsp pads"});
  use_pads("second", all);
  EXPECT_EQ(cluster.lead().out, "Town Library\n");
  use_pads("third", all);
  use_pads("fourth", {"bob-2"});
  expect_failure(cluster.lead(), 3, {"bob-1 and bob-2 hold different copies"});
  expect_failure(run(cluster.command("serve", "bob-1", {"--pads", cluster.files.path("none")})), 2,
                 {"missing"});
}

}  // namespace
}  // namespace dofsp::test
