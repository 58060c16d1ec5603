#include <map>
#include <set>

#include "protocol/paper/packing.h"
#include "support/checks.h"
#include "support/jobs.h"

namespace dofsp::test {
namespace {

struct JobSpec {
  Instance instance;
  std::vector<unsigned> replicas;
  Topology topology;

  static JobSpec draw(Random& random) {
    const std::size_t parties = between(random, 2, 6);
    JobSpec job{
        Instance::draw(random, parties, between(random, 1, 40)), {}, Topology(random() % 2)};
    for (std::size_t i = 0; i < parties; ++i) job.replicas.push_back(between(random, 2, 5));
    return job;
  }

  [[nodiscard]] Plan plan(Scheme scheme, Request request = {}, bool as_published = false) const {
    Plan made =
        make_plan(Layout(scheme, topology, replicas), instance.levels, request, as_published);
    publish_field(made, instance.sets[0]);
    return made;
  }

  [[nodiscard]] std::uint64_t parties() const { return replicas.size(); }
  [[nodiscard]] std::uint64_t items() const { return instance.levels.items(); }
  [[nodiscard]] bool is_ring() const { return parties() > 2 && topology == Topology::kRing; }

  // The queries that n probes take, over all parties.
  [[nodiscard]] std::uint64_t queries(std::uint64_t probes) const {
    std::uint64_t sum = 0;
    for (std::size_t i = 1; i < parties(); ++i) sum += probes + ceil_div(probes, replicas[i] - 1);
    return sum;
  }

  [[nodiscard]] std::uint64_t probe_cost(std::uint64_t probes, bool as_published) const {
    const bool fresh = parties() > 2 && !as_published;
    return items() * queries(probes) + (fresh ? 2 * probes * (parties() - 1) : queries(probes));
  }

  // The symbols of `solve`: exactly, or by the bound of the paper's theorems.
  [[nodiscard]] std::uint64_t solve_cost(bool as_published, bool bound = false) const {
    std::uint64_t ring = 0, probes = 0, unseen = instance.sets[0].count();
    for (std::uint64_t level = 0; level < instance.levels.count(); ++level) {
      const Range ranks = instance.levels.ranks(level);
      const std::uint64_t size = ranks.size();
      std::uint64_t own = 0, common = 0;
      for (std::uint64_t rank = ranks.begin; rank < ranks.end; ++rank) {
        own += instance.sets[0].test(rank);
        common += instance.is_common(rank);
      }
      const bool skips = as_published && !bound;
      if (ranks.end == items()) {
        ring += skips && size == 1 ? 0 : 2 * parties() * size;
      } else {
        ring += 2 * (parties() - 1) * size + 2 +
                (common > 0 && (bound || common < size) ? 2 * size : 0);
      }
      if (own > 0 && !(skips && unseen == 1)) {
        probes += parties() > 2 ? own : 1 + (common > 0 && common < own ? own - 1 : 0);
      }
      unseen -= own;
      if (common > 0) break;
    }
    return is_ring() ? ring : probe_cost(probes, as_published);
  }

  [[nodiscard]] std::uint64_t naive_cost(bool as_published) const {
    return is_ring() ? 2 * parties() * items() : probe_cost(instance.sets[0].count(), as_published);
  }
};

TEST(Paper, SolveIsRightAndCostsExactlyWhatItShould) {
  Random random(2);
  for (int trial = 0; trial < 600; ++trial) {
    const JobSpec job = JobSpec::draw(random);
    const Outcome right = job.instance.plain({});
    for (const bool as_published : {false, true}) {
      if (as_published && right.count == 0) continue;
      Plan plan = job.plan(Scheme::kPaper, {}, as_published);
      if (trial % 2 == 0) plan.tuning = draw_tuning(random);
      const dofsp::Run paper = job.instance.run(plan, trial, {1U + trial % 2});
      const dofsp::Run naive = job.instance.run(job.plan(Scheme::kNaive, {}, as_published), trial);
      ASSERT_EQ(paper.outcome, right) << trial;
      ASSERT_EQ(naive.outcome, right) << trial;
      ASSERT_EQ(paper.cost.symbols, job.solve_cost(as_published)) << trial;
      ASSERT_EQ(naive.cost.symbols, job.naive_cost(as_published)) << trial;
      if (!as_published) continue;
      ASSERT_LE(paper.cost.symbols, job.solve_cost(true, true)) << trial;
      ASSERT_LE(paper.cost.symbols, naive.cost.symbols) << trial;
    }
  }
}

TEST(Paper, TheOtherEndingsAreRightAndCostExactlyWhatTheyShould) {
  Random random(3);
  for (int trial = 0; trial < 1200; ++trial) {
    const JobSpec job = JobSpec::draw(random);
    const Request request = draw_request(random, job.instance);
    const auto scheme = trial % 3 == 0 ? Scheme::kNaive : Scheme::kPaper;
    if (request.operation == Operation::kSolve) continue;
    if (!supports(Layout(scheme, job.topology, job.replicas), request.operation)) {
      ASSERT_THAT(error_of([&] { return job.plan(scheme, request); }), HasSubstr("--scheme sieve"));
      continue;
    }
    Plan plan = job.plan(scheme, request);
    plan.tuning = draw_tuning(random);
    const dofsp::Run run = job.instance.run(plan, trial);
    ASSERT_EQ(run.outcome, job.instance.plain(request)) << trial;
    std::uint64_t cost = 2 * (job.parties() - 1) * job.items() + 2;
    const std::uint64_t own = job.instance.sets[0].count();
    if (scheme == Scheme::kNaive || request.operation == Operation::kIntersect) {
      cost = job.naive_cost(false);
    } else if (request.operation == Operation::kThreshold && run.outcome.status == Status::kFound) {
      if (job.is_ring() && run.outcome.count < job.items()) cost += 2 * job.items();
      if (!job.is_ring() && run.outcome.count < own) cost = job.probe_cost(own, false);
    }
    ASSERT_EQ(run.cost.symbols, cost) << trial;
  }
}

TEST(Paper, NothingInCommonIsInfeasibleEvenWithOneItemLeft) {
  for (const std::size_t parties : {2, 3}) {
    for (const Topology topology : {Topology::kRing, Topology::kStar}) {
      JobSpec job{Instance::worst(parties, Levels(3)), std::vector(parties, 2U), topology};
      job.instance.sets[1] = BitVector(3);
      for (const Scheme scheme : {Scheme::kPaper, Scheme::kNaive, Scheme::kSieve}) {
        EXPECT_EQ(job.instance.run(job.plan(scheme)).outcome.status, Status::kInfeasible);
      }
      const Plan shares =
          make_plan(Layout(Scheme::kShares, topology, job.replicas, 1), job.instance.levels, {});
      EXPECT_EQ(job.instance.run(shares).outcome.status, Status::kInfeasible);
      EXPECT_EQ(job.instance.run(job.plan(Scheme::kPaper, {}, true)).outcome.status,
                Status::kOptimal);
    }
  }
}

TEST(Paper, WideFieldsCountPastTheNarrowLanes) {
  for (const std::uint64_t items : {300, 70000}) {
    for (const std::size_t parties : {2, 3}) {
      JobSpec job{Instance::worst(parties, Levels(items)), std::vector(parties, 2U),
                  Topology::kRing};
      std::ranges::fill(job.instance.sets, job.instance.sets[0]);
      const dofsp::Run run = job.instance.run(job.plan(Scheme::kPaper, {Operation::kCount}));
      EXPECT_EQ(run.outcome.count, items);
      EXPECT_EQ(run.cost.field, prime_above(items));
    }
  }
}

TEST(Paper, TheRingRotatesLevelsOverReplicaPairs) {
  const JobSpec job{Instance::worst(3, Levels(5)), {2, 3, 4}, Topology::kRing};
  std::map<NodeId, std::set<std::uint64_t>> levels;
  const Tap tap = [&](NodeId from, NodeId to, const Message& message) {
    if (from == kLeader) levels[to].insert(message.range.begin + 1);
  };
  EXPECT_EQ(job.instance.run(job.plan(Scheme::kPaper), 1, {1, tap}).outcome.first_rank, 4U);
  EXPECT_THAT(levels[1], ElementsAre(1, 2, 4, 5));
  EXPECT_THAT(levels[2], ElementsAre(1, 3, 4));
  EXPECT_THAT(levels[3], ElementsAre(2, 3, 5));
}

TEST(Paper, TheRingsLastLevelIsItsOneOpening) {
  const JobSpec job{Instance::worst(3, Levels(4, {0, 2})), {2, 2, 2}, Topology::kRing};
  const Plan plan = job.plan(Scheme::kPaper);
  const AllCoins coins = coins_from(plan, 1);
  const auto last = make_node(plan, 3, {&job.instance.sets[2]}, *coins[3]);
  Recorder out;
  for (const std::uint64_t level : {0, 1})
    last->receive(
        1, paper::carry(Kind::kLane, {2 * level, 2 * level + 2}, level, Symbols(plan.field, 2)),
        out);
  EXPECT_THAT(error_of<ProtocolError>([&] {
                last->receive(kLeader, paper::carry_one(Kind::kOpen, 0, plan.field, 0), out);
              }),
              HasSubstr("one opening"));
}

TEST(Paper, AReplicaNeverAnswersTwiceUnderOneMask) {
  const JobSpec job{Instance::worst(2, Levels(4)), {2, 2}, Topology::kRing};
  for (const Operation operation : {Operation::kSolve, Operation::kCount}) {
    const Plan plan = job.plan(Scheme::kPaper, {operation});
    const AllCoins coins = coins_from(plan, 1);
    const auto replica = make_node(plan, 1, {&job.instance.sets[1]}, *coins[1]);
    const Message query = paper::carry(Kind::kQuery, {0, 4}, 0, Symbols(plan.field, 4));
    Recorder out;
    replica->receive(kLeader, query, out);
    EXPECT_THROW(replica->receive(kLeader, query, out), ProtocolError);
    EXPECT_EQ(out.sent.size(), 1U);
  }
}

}  // namespace
}  // namespace dofsp::test
