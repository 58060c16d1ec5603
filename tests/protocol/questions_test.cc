#include <algorithm>
#include <set>

#include "problem/names.h"
#include "support/checks.h"
#include "support/polls.h"

namespace dofsp::test {
namespace {

class Questions : public testing::TestWithParam<Scheme> {
 protected:
  Layout layout(std::size_t parties) {
    const Scheme scheme = GetParam();
    return {scheme, Topology(random_() % 2), std::vector(parties, 2U),
            static_cast<unsigned>(between(random_, fewest_helpers(scheme, parties),
                                          has_gates(scheme) ? listening_holders(scheme) : 0))};
  }

  void check(Poll poll, const Layout& nodes, const Tuning& tuning) {
    Request request;
    if (random_() % 4 == 0) request = {Operation(between(random_, 1, 3))};
    if (request.operation == Operation::kThreshold)
      request.threshold =
          std::max<std::uint64_t>(
              std::stoull(poll.plain({Operation::kCount}).substr(6)) + random_() % 3, 2) -
          1;
    for (const NodeId party : random_() % 4 == 0 ? nodes.submitters() : std::vector<NodeId>()) {
      const bool spare =
          nodes.parties() - poll.absent.size() > std::max<std::size_t>(2, poll.question.quorum);
      if (spare && random_() % 2 == 0 && std::ranges::count(poll.question.require, party) == 0)
        poll.absent.push_back(party);
    }
    Plan plan = poll.plan(nodes, request);
    plan.seeded = random_() % 2 == 0;
    plan.tuning = tuning;
    const Outcome outcome =
        poll.run(plan, ++trial_, {static_cast<unsigned>(between(random_, 1, 2))}).outcome;
    ASSERT_EQ(in_words(plan, outcome), poll.plain(request)) << "trial " << trial_;
    ASSERT_TRUE(outcome.answers(request, *plan.levels, plan.criteria.top));
    const Question& asked = poll.question;
    if (request.operation == Operation::kSolve)
      combinations_.emplace(asked.top > 0, asked.quorum > 0, !asked.require.empty(), asked.prefer);
    empty_ += outcome.status == Status::kInfeasible;
    ranked_ += !outcome.runners_up.empty();
  }

  Random random_{14};
  std::uint64_t trial_ = 0;
  std::set<std::tuple<bool, bool, bool, Preference>> combinations_;
  int empty_ = 0, ranked_ = 0;
};

TEST_P(Questions, EveryCombinationAgreesWithAPlainComputation) {
  for (int trial = 0; trial < 700 && !HasFailure(); ++trial) {
    const std::size_t parties = between(random_, 2, 7);
    const Poll poll =
        Poll::draw(random_, GetParam(), parties, between(random_, 1, trial % 9 == 0 ? 400 : 40));
    const Layout nodes = layout(parties);
    check(poll, nodes, trial % 4 == 0 ? Tuning() : draw_tuning(random_));
  }
  // A lowest total has no quorum.
  EXPECT_EQ(combinations_.size(), has_gates(GetParam()) ? 28U : 1U);
  EXPECT_GT(empty_, 20);
  EXPECT_GT(ranked_, 20);
}

TEST_P(Questions, UpToAHundredParties) {
  for (std::size_t parties = 2; parties <= 100 && !HasFailure(); ++parties) {
    const Poll poll = Poll::draw(random_, GetParam(), parties, between(random_, 1, 30));
    check(poll, layout(parties), {});
  }
}

// A chunk's length depends on the circuit, so every size up to a few chunks and windows is tried.
TEST_P(Questions, EverySizeAcrossChunksAndWindows) {
  for (std::uint64_t items = 1; items <= 200 && !HasFailure(); ++items) {
    const Poll poll = Poll::draw(random_, GetParam(), 3, items);
    check(poll, layout(3), {.first_window = 16, .chunk_bits = 64, .fan_out = 4, .slab_bits = 128});
  }
}

// The hash keeps a checkpoint every 32,768 items.
TEST_P(Questions, AShortlistGoesOnAcrossTheHashsCheckpoints) {
  Poll poll{{Levels(100'000), std::vector(3, BitVector(100'000))}, {.top = 9}};
  for (const std::uint64_t rank : {0, 127, 128, 32'767, 32'768, 32'769, 39'999, 40'000, 99'999}) {
    for (BitVector& set : poll.instance.sets) set.set(rank);
  }
  Plan plan = poll.plan(layout(3));
  plan.tuning.first_window = 40'000;
  EXPECT_EQ(in_words(plan, poll.run(plan).outcome), poll.plain());
}

INSTANTIATE_TEST_SUITE_P(Schemes, Questions,
                         testing::Values(Scheme::kSieve, Scheme::kShares, Scheme::kPair,
                                         Scheme::kTrio),
                         [](const auto& scheme) { return std::string(name_of(scheme.param)); });

}  // namespace
}  // namespace dofsp::test
