#include <set>

#include "net/run/agreement.h"
#include "net/run/sealed_result.h"
#include "protocol/scheme.h"
#include "random/seeded_coins.h"
#include "random/sources.h"
#include "support/checks.h"
#include "support/cluster.h"
#include "support/wire.h"

namespace dofsp::test {
namespace {

using net::Frame;

// The levels are {best}, {x, y} and {worst}. Everyone accepts all but the last.
class Cheating : public testing::Test {
 protected:
  Cluster job(const Words& more) {
    const std::string set = files_.write("set", "best\nx\ny\n");
    return {Words{"--parties", "a,b,c", "--minimize", "s", "--catalog",
                  files_.write("c", "i,s\nbest,1\nx,2\ny,2\nworst,3\n")} +
                more,
            {{"a", set}, {"b", set}, {"c", set}}};
  }

  // Runs honestly on the set `ranks`, announces `claim`, and returns what each node replies.
  static std::string announce(Cluster& cluster, std::uint64_t ranks, const Outcome& claim) {
    const net::Membership membership = cluster.membership("a");
    net::Session session(membership, net::servers_of(membership.layout));
    const net::Welcomes welcomes = start_run(membership, session);
    SeededCoins coins(system_key(), {});
    lead(membership.plan({}), BitVector({ranks}, 4), coins, session);
    session.isolate_failures();
    for (const NodeId node : session.nodes()) {
      const net::Send send = [&](const Frame& frame) { session.write(node, frame); };
      net::send_outcome(membership.layout.seat(node).party ? claim : Outcome(), send);
      if (!membership.layout.submitters().empty())
        net::send_parcel(net::seal_result(membership, welcomes.at(node), {{}, claim}), send);
    }
    std::string replies;
    for (const NodeId node : session.nodes())
      replies += error_of<PeerError>([&] { session.read(node, Frame::kDone); });
    return replies;
  }

  const Outcome best_ = Outcome::optimum(0, BitVector({1}, 1));
  const Outcome worst_ = Outcome::optimum(3, BitVector({1}, 1));
  Scratch files_;
};

TEST_F(Cheating, AnOpeningOfAnotherLevelIsLogged) {
  for (const auto& [scheme, opener] :
       {std::pair{"shares", "c"}, {"sieve", "c-1"}, {"paper", "c-1"}}) {
    Cluster cluster = job({"--scheme", scheme});
    cluster.start_all({"--quiet"});
    EXPECT_THAT(announce(cluster, 0b0010, best_),
                HasSubstr("cheating: the leader opened one part"));
    EXPECT_TRUE(cluster.nodes[opener]->says("after its opening: cheating")) << scheme;
    EXPECT_EQ(cluster.nodes[opener]->out(), "");
  }
}

TEST_F(Cheating, ThePapersRingChecksItsLastLevelToo) {
  Cluster cluster = job({"--scheme", "paper"});
  cluster.start_all();
  EXPECT_THAT(announce(cluster, 0, best_), HasSubstr("cheating: the leader opened one part"));
  EXPECT_THAT(announce(cluster, 0, {}), Not(HasSubstr("cheating")));
}

TEST_F(Cheating, BehindTwoHelpersTheSubmittersCompareTheOpening) {
  Cluster cluster = job({"--scheme", "shares", "--helpers", "h,i"});
  cluster.start_all();
  for (const std::string party : {"b", "c"})
    EXPECT_EQ(run(cluster.command("submit", party)).code, 0);
  announce(cluster, 0b0010, best_);
  expect_failure(run(cluster.command("result", "b")), 3, {"cheating: the leader opened one part"});
}

TEST_F(Cheating, NoNodeTakesAResultThatIsNotInItsSetOrNoLevel) {
  for (const std::string scheme : {"shares", "sieve"}) {
    Cluster cluster = job({"--scheme", scheme});
    cluster.start_all();
    // A replica's objection would let the leader test a guess.
    EXPECT_EQ(announce(cluster, 0b0001, worst_).find("own set") != std::string::npos,
              scheme == "shares");
    EXPECT_THAT(announce(cluster, 0b0001, Outcome::optimum(0, BitVector({3}, 2))),
                HasSubstr("no answer"));
    for (const auto& [name, node] : cluster.nodes) {
      EXPECT_TRUE(node->says("not in this party's own set")) << name;
      EXPECT_EQ(node->out(), "");
    }
  }
}

// The holder flips its share of `worst` by way of its mask for the opening.
TEST_F(Cheating, TheLeaderAnnouncesNoResultThatIsNotInItsSet) {
  Cluster cluster = job(
      {"--scheme", "shares", "--randomness", "pads", "--allow", "intersect", "--max-runs", "1"});
  const net::Membership membership = cluster.membership("b");
  const net::PadShape shape =
      net::pad_shapes(membership.job, membership.layout, membership.levels).front();
  const net::PadCopy copy(shape, cluster.files.path("job/keys/b.pads"), {});
  flip_bits(copy.file().path(), copy.offset_of(0) + shape.regions.at({Purpose::kOpeningMask}).begin,
            0b1000);
  copy.file().write(copy.offset_of(1), copy.digest(0).data(), sizeof(Digest));
  cluster.start_all();
  expect_failure(cluster.lead("intersect"), 3, {"not in the leader's own set", "not announced"});
  EXPECT_EQ(cluster.nodes["b"]->out() + cluster.nodes["c"]->out(), "");
}

TEST_F(Cheating, NeighboursOnARingAgreeOnTheOperation) {
  for (const std::string version : {"1", "2"}) {
    Cluster cluster = job({"--allow", "count,intersect", "--job-version", version});
    cluster.start_all();
    const net::Membership membership = cluster.membership("a");
    net::Session session(membership, net::servers_of(membership.layout));
    net::Welcomes welcomes;
    for (const NodeId node : session.nodes()) {
      session.write(node, net::make_hello(membership, wire::Hello::RUN, "one id for all 4",
                                          {node < 3 ? Operation::kCount : Operation::kIntersect}));
      welcomes[node] = session.read(node, Frame::kWelcome).welcome();
    }
    EXPECT_THAT(error_of<PeerError>(
                    [&] { net::broker(membership, membership.plan({}), session, welcomes); }),
                HasSubstr("for different operations"));
  }
}

TEST_F(Cheating, LeavingOutASiblingGainsNoRun) {
  Cluster cluster = job({"--scheme", "paper", "--replicas", "3", "--max-runs", "2"});
  cluster.start_all();
  const net::Membership membership = cluster.membership("a");
  const auto without_lane = [&](unsigned lane) {
    net::Session session(membership, net::servers_of(membership.layout));
    const auto welcomes =
        net::greet(session, net::make_hello(membership, wire::Hello::RUN, net::new_run_id()));
    for (const auto& [node, start] :
         net::broker(membership, membership.plan({}), session, welcomes)) {
      if (membership.layout.seat(node).lane != lane) session.write(node, start);
    }
  };
  without_lane(0);
  without_lane(1);
  expect_failure(cluster.lead(), 3, {"run limit is spent"});
  EXPECT_THAT(cluster.lead("check").out, Not(HasSubstr("1 run left")));
}

TEST_F(Cheating, EachTwoSiblingsHaveTheirOwnSetTags) {
  for (const std::string version : {"1", "2"}) {
    Cluster cluster = job({"--scheme", "paper", "--topology", "star", "--replicas", "3",
                           "--randomness", "pads", "--job-version", version});
    cluster.start_all();
    const net::Membership membership = cluster.membership("a");
    net::Session session(membership, net::servers_of(membership.layout));
    const auto welcomes =
        net::greet(session, net::make_hello(membership, wire::Hello::RUN, net::new_run_id()));
    std::set<std::string> tags;
    for (const auto& [node, start] :
         net::broker(membership, membership.plan({}), session, welcomes)) {
      for (const wire::Voucher& voucher : start.start().vouchers()) {
        if (node <= 3 && voucher.from() <= 3) tags.insert(voucher.tag());
      }
    }
    EXPECT_EQ(tags.size(), version == "1" ? 1U : 3U);
    EXPECT_EQ(cluster.nodes["b-1"]->err().find("test guesses") != std::string::npos,
              version == "1");
  }
}

// This plays b-2 by hand, and so also pins how both versions derive a voucher's key.
TEST_F(Cheating, APairKeyIsBoundToBothNodes) {
  for (const std::string version : {"1", "2"}) {
    Cluster cluster = job({"--job-version", version});
    const net::Membership membership = cluster.membership("b-1");
    const Frame hello = net::make_hello(membership, wire::Hello::RUN, "run");
    net::Agreement agreement(membership, membership.plan({}), hello.hello(), {});
    Hasher hasher("dofsp run 1");
    for (const auto& term : membership.job.terms()) hasher.add(view(term.second));
    constexpr std::uint64_t kZero = 0, kFirst = 1, kSecond = 2;
    const Digest run =
        hasher.add(view(membership.catalog)).add("run").add(kZero).add(kZero).add(kZero).finish();
    const net::ExchangeKey own(system_key());
    wire::Agree agree;
    wire::Offer& offer = *agree.add_offers();
    offer.set_node(2);
    offer.set_key(own.public_part());
    offer.set_signature(cluster.membership("b-2").identity.sign(
        Hasher("dofsp offer 1").add(view(run)).add(kSecond).add(offer.key()).finish()));
    const wire::Voucher voucher = agreement.agree(agree, {}).vouchers(0);
    const Digest context =
        version == "1" ? run
                       : Hasher("dofsp pair 2").add(view(run)).add(kFirst).add(kSecond).finish();
    const Digest vouched = Hasher("dofsp voucher 1")
                               .add(kFirst)
                               .add(kSecond)
                               .add(voucher.keys())
                               .add(voucher.tag())
                               .add("")
                               .finish();
    EXPECT_EQ(
        voucher.mac(),
        view(derive_key(view(own.shared_with(agreement.offer().key(), context)), view(vouched))));
  }
}

}  // namespace
}  // namespace dofsp::test
