#include <algorithm>
#include <set>

#include "algebra/bit_kernels.h"
#include "random/seeded_coins.h"
#include "random/sources.h"
#include "support/checks.h"
#include "support/polls.h"

namespace dofsp::test {
namespace {

Layout three_holders() { return {Scheme::kShares, Topology::kRing, {2, 2, 2}}; }

// Such an input can only come from a changed program.
TEST(Ratings, TheCircuitCapsThemAndIgnoresThoseOfRejectedItems) {
  const Levels levels(2);
  const Criteria criteria = Criteria::of(
      {.top = 2, .quorum = 1, .prefer = Preference::kHighestTotal, .ratings = {"r", "0:5"}}, 3);
  const Plan plan = make_plan(three_holders(), levels, {}, false, criteria);
  const BitVector honest = criteria.rated_input(BitVector({3}, 2), {criteria.scale, {1, 1}});
  const BitVector greedy({0b01, 0b11, 0b11, 0b11},
                         plan.input_size());  // 7 for both, and rejects the second
  EXPECT_EQ(in_words(plan, Instance{levels, {honest, honest, greedy}}.run(plan).outcome),
            "optimal 2 [0 = 700] [1 = 200]");
}

// Both holders keep to the job's plan, and the leader follows another.
std::string refusal_of(const Poll& poll, const Question& leaders) {
  const Poll asked{poll.instance, leaders};
  const Plan plan = poll.plan(three_holders()), other = asked.plan(three_holders());
  const AllCoins coins = coins_from(plan, 1);
  std::vector<std::unique_ptr<Node>> nodes(3);
  for (const NodeId node : {1, 2})
    nodes[node] = make_node(plan, node, {&poll.instance.sets[node]}, *coins[node]);
  Switchboard board(plan.layout, std::move(nodes), 1, [](NodeId, NodeId, const Message&) {}, {});
  return error_of<ProtocolError>([&] { lead(other, poll.instance.sets[0], *coins[0], board); });
}

TEST(Holders, EnforceTheQuestion) {
  const Instance all{Levels(8), std::vector(3, BitVector({0xFF}, 8))};
  EXPECT_EQ(refusal_of({all, {.top = 3}}, {.top = 3}), "(no error)");
  EXPECT_THAT(refusal_of({all, {.top = 3}}, {.top = 4}), HasSubstr("has had all its openings"));
  EXPECT_THAT(
      refusal_of({all, {.prefer = Preference::kMost}}, {.top = 2, .prefer = Preference::kMost}),
      HasSubstr("out of order"));
  EXPECT_THAT(refusal_of({all, {.quorum = 2}}, {.prefer = Preference::kMost}),
              Not(HasSubstr("no error")));
}

TEST(Holders, MaskEachOpeningAfresh) {
  // One level opens three times, for 3, 2 and 1 acceptances.
  const Poll poll{
      {Levels(192, {0}),
       {BitVector({7, 0, 0}, 192), BitVector({3, 0, 0}, 192), BitVector({1, 0, 0}, 192)}},
      {.top = 3, .prefer = Preference::kMost}};
  const Instance& instance = poll.instance;
  const Plan plan = poll.plan(three_holders());
  const auto masks_under = [&](char key) {
    std::vector<Bytes> shares;
    AllCoins coins = coins_from(plan, 1);
    std::map<StreamId, Key> common;
    for (const Secret& secret : secrets_of(plan)) common[secret.id] = to_key(Bytes(32, key));
    for (const NodeId node : {1, 2}) coins[node] = std::make_unique<SeededCoins>(Key(), common);
    run_locally(plan, std::vector{&instance.sets[0], &instance.sets[1], &instance.sets[2]}, coins,
                {1, [&](NodeId from, NodeId, const Message& message) {
                   if (from == 1 && message.kind == Kind::kShare) shares.push_back(message.body);
                 }});
    return shares;
  };
  // With the same triples, two runs differ by their masks alone.
  const std::vector<Bytes> first = masks_under('a'), second = masks_under('b');
  std::set<Bytes> differences;
  for (std::size_t i = 0; i < first.size(); ++i) {
    Bytes difference = first[i];
    xor_bytes(raw(difference), raw(difference), raw(second[i]), difference.size());
    differences.insert(difference);
  }
  EXPECT_EQ(differences.size(), 3U);
}

// A pad has only so many bytes, and running out would end the run.
TEST(Holders, DrawNoMoreThanTheirPadsHold) {
  class Metered final : public ByteStream {
   public:
    explicit Metered(std::uint64_t bytes) : left_(bytes) {}
    void skip(std::uint64_t bytes) override {
      expect(bytes <= left_, "the pad ran out");
      left_ -= bytes;
    }

   private:
    void apply(std::uint8_t* data, std::size_t size) override {
      skip(size);
      source_.mask(data, 8 * size);
    }
    std::uint64_t left_;
    KeyStream source_{Key()};
  };
  struct MeteredCoins final : Coins {
    std::vector<Secret> secrets;
    std::unique_ptr<Stream> open(StreamId id) override {
      const auto secret = std::ranges::find(secrets, id, &Secret::id);
      return std::make_unique<Metered>(secret == secrets.end() ? UINT64_MAX : secret->bytes);
    }
  };
  Random random(15);
  for (int trial = 0; trial < 300; ++trial) {
    const Scheme scheme = trial % 3 == 0 ? Scheme::kSieve : Scheme::kShares;
    const Poll poll = Poll::draw(random, scheme, 3, between(random, 1, 120));
    Plan plan = poll.plan({scheme, Topology::kRing, {2, 2, 2}});
    plan.tuning = draw_tuning(random);
    AllCoins coins;
    while (coins.size() < plan.layout.nodes()) {
      auto own = std::make_unique<MeteredCoins>();
      own->secrets = secrets_of(plan);
      coins.push_back(std::move(own));
    }
    const std::vector<BitVector> inputs = poll.inputs();
    ASSERT_EQ(
        in_words(plan,
                 run_locally(plan, std::vector{&inputs[0], &inputs[1], &inputs[2]}, coins).outcome),
        poll.plain())
        << trial;
  }
}

}  // namespace
}  // namespace dofsp::test
