#include "support/cheats.h"
#include "support/checks.h"

namespace dofsp::test {
namespace {

// Nodes 0, 1 and 2 hold, and party 3 submits. Items 2, 5 and 6 are common. Node 1 cheats, so node 0
// is its left verifier, and node 2 its right one.
class Attack : public testing::Test {
 protected:
  std::map<NodeId, Fate> play(Cheat cheat, const Question& question = {}) {
    poll_.question = question;
    cheat.node = 1;
    return run_with(poll_, poll_.plan({Scheme::kTrio, Topology::kRing, {2, 2, 2, 2}}), cheat);
  }

  static std::function<void(Kind, Bytes&)> flip(Kind due, int which, std::size_t byte,
                                                int bits = 1) {
    return [=, seen = 0](Kind kind, Bytes& share) mutable {
      if (kind == due && seen++ == which) share[byte] ^= bits;
    };
  }

  static std::ptrdiff_t count_sent(const Fate& fate, Kind kind, NodeId to) {
    return std::ranges::count_if(
        fate.sent, [&](const auto& each) { return each.first == to && each.second.kind == kind; });
  }

  Poll poll_{
      {Levels(8),
       {BitVector({0xFD}, 8), BitVector({0xFF}, 8), BitVector({0x6E}, 8), BitVector({0xF7}, 8)}},
      {}};
};

TEST_F(Attack, NoneLeavesTheRightAnswer) {
  for (const auto& [node, fate] : play({})) EXPECT_EQ(fate.outcome.value().first_rank, 2U);
}

// The verifiers fill in each round's polynomial from the claim before it, so a false claim meets no
// check until the last. The cheat's challenges match, and only that last check stops it.
TEST_F(Attack, AFlippedGateWithAProofThatHidesItToTheLastRound) {
  auto fates = play({.at_source = flip(Kind::kProduct, 1, 0)});
  EXPECT_EQ(fates[2].abort, "a proof of gates fails at its right verifier");
  for (const NodeId honest : {0, 2})
    EXPECT_FALSE(fates[honest].outcome || opens_after(fates[honest], 0));
}

// Changing the last round's polynomial to fit its challenge changes that challenge.
TEST_F(Attack, AFlippedGateWithALastRoundThatIsChangedAfterItsChallenge) {
  const auto mend = [](NodeId, Message& message) {
    if (message.kind == Kind::kProof) message.body.back() ^= 1;
    return true;
  };
  auto fates = play({.on_wire = mend, .at_source = flip(Kind::kProduct, 1, 0)});
  EXPECT_THAT(fates[2].abort, HasSubstr("challenges differ"));
  for (const NodeId honest : {0, 2})
    EXPECT_FALSE(fates[honest].outcome || opens_after(fates[honest], 0));
}

// A prover that knew the weights first could choose errors that cancel.
TEST_F(Attack, TheWeightsOfAProofDependOnItsProductShares) {
  const auto weights = [&](const Cheat& cheat) {
    auto fates = play(cheat);
    return std::ranges::find(fates[1].sent, Kind::kChallenge,
                             [](const auto& each) { return each.second.kind; })
        ->second.body.substr(0, 32);
  };
  EXPECT_EQ(weights({}), weights({}));
  EXPECT_NE(weights({}), weights({.at_source = flip(Kind::kProduct, 1, 0)}));
}

// The shares are the same here, as they can be by chance.
TEST_F(Attack, TwoBallotsOfOnePartyStopTheRunBeforeAnyGate) {
  auto fates = play(
      {.in_ballots = [](NodeId self, Holdings& holdings) { holdings.ballots[0] = self == 2; }});
  for (const NodeId honest : {0, 2}) {
    EXPECT_THAT(fates[honest].abort, HasSubstr("different operations or ballots"));
    EXPECT_EQ(fates[honest].sent.size(), 2U);
  }
}

// With the third share in hand, the cheat could pick its own to make a test say zero.
TEST_F(Attack, AWithheldProductShareGetsNoShareInReturn) {
  auto honest = play({});
  auto fates = play({.on_wire = [stopped = false](NodeId to, Message& message) mutable {
    stopped = stopped || message.kind == Kind::kOutcomes;
    return !stopped || to != 0;
  }});
  // The one share is the hash key's. From its other side it gets only a digest.
  EXPECT_EQ(count_sent(fates[0], Kind::kShare, 1), 1);
  EXPECT_GT(count_sent(honest[0], Kind::kShare, 1), 1);
  EXPECT_EQ(count_sent(fates[2], Kind::kShare, 1), 0);
  EXPECT_EQ(count_sent(fates[2], Kind::kDigest, 1), 2);
  for (const NodeId node : {0, 2})
    EXPECT_FALSE(fates[node].outcome || !fates[node].revealed.empty());
}

// As a prover the cheat tells node 2 other challenges, and as a left verifier node 0.
TEST_F(Attack, UnequalChallengesGetNoResidue) {
  for (const auto& [kind, victim, other] :
       {std::tuple{Kind::kChallenge, 2U, 0U}, {Kind::kCheck, 0U, 1U}}) {
    auto fates = play({.on_wire = [due = kind, to_whom = victim](NodeId to, Message& message) {
      if (message.kind == due && to == to_whom) message.body[20] ^= 1;
      return true;
    }});
    EXPECT_THAT(fates[victim].abort, HasSubstr("challenges differ"));
    EXPECT_EQ(count_sent(fates[victim], Kind::kCheck, other), 0);
  }
}

TEST_F(Attack, ALastChallengeOfZeroOrOne) {
  for (const char last : {0, 1}) {
    auto fates = play({.on_wire = [last](NodeId, Message& message) {
      if (message.kind == Kind::kChallenge)
        message.body.replace(message.body.size() - 16, 16, last + Bytes(15, '\0'));
      return true;
    }});
    EXPECT_THAT(fates[2].abort, HasSubstr("0 or 1"));
  }
}

TEST_F(Attack, ABallotWithUnequalCopiesStopsTheRunBeforeAnyGate) {
  auto fates = play({.in_ballots = [](NodeId self, Holdings& holdings) {
    Shares copies = *holdings.shares[3];
    copies[0].bytes()[0] ^= self == kLeader ? 1 : 0;
    holdings.shares[3] = std::make_shared<Shares>(copies);
  }});
  for (const NodeId honest : {0, 2}) {
    EXPECT_THAT(fates[honest].abort, HasSubstr("copies of a ballot's share differ"));
    EXPECT_EQ(fates[honest].sent.size(), 2U);
  }
  // Node 1 lacks that share, and could check guesses of the set against its digest.
  const Bytes digest = fates[0].sent[0].second.body.substr(64, 32);
  ASSERT_EQ(fates[0].sent[1].first, 1U);
  EXPECT_EQ(fates[0].sent[1].second.body.find(digest), Bytes::npos);
}

// After item 2, the second test's cuts end at items 3 to 7, and item 4's is made to say non-zero.
TEST_F(Attack, AForgedNonZeroTestInTheMiddleOfAShortlistIsNoShorterList) {
  auto fates = play({.at_source = flip(Kind::kOutcomes, 1, 16)}, {.top = 3});
  for (const NodeId honest : {0, 2}) {
    EXPECT_EQ(fates[honest].abort, "an opening contradicts the answers to the tests");
    EXPECT_EQ(fates[honest].revealed, "00111111 [01] 01111 [00] ");
  }
}

// The gate is in a whole batch, whose proof is checked on the way, with 255 others.
TEST_F(Attack, AFlippedGateInALongWindow) {
  poll_.instance = Instance::worst(33, Levels(9 << 19));
  const Plan plan =
      poll_.plan({Scheme::kTrio, Topology::kRing, std::vector(33, 2U)}, {Operation::kIntersect});
  auto fates = run_with(poll_, plan, {.node = 1, .at_source = flip(Kind::kProduct, 3, 1000)});
  EXPECT_EQ(fates[2].abort, "a proof of gates fails at its right verifier");
  EXPECT_FALSE(fates[0].outcome || opens_after(fates[0], 0) || opens_after(fates[2], 0));
}

}  // namespace
}  // namespace dofsp::test
