#include <algorithm>
#include <deque>
#include <utility>

#include "input.h"
#include "local/runner.h"
#include "protocol/scheme.h"
#include "random/sources.h"

// Replays an honest run's messages to one node, or to the leader, with the faults that the input
// spells out. Only ProtocolError may come of them.
namespace dofsp::fuzz {
namespace {

class Script final : public Peers {
 public:
  explicit Script(Input& input) : input_(input) {}

  void send(NodeId /*to*/, Message /*message*/) override {}
  // Of three equals, the two others' messages were recorded in any order.
  Message receive(NodeId from) override {
    const auto due = std::ranges::find(honest, from, &std::pair<NodeId, Message>::first);
    if (due != honest.end()) std::rotate(honest.begin(), due, due + 1);
    return next().second;
  }

  std::pair<NodeId, Message> next() {
    const unsigned fault = input_.byte();
    if (fault == 1 && !honest.empty()) honest.pop_front();
    if (fault == 2 && honest.size() > 1)
      std::swap(honest[0], honest[input_.byte() % honest.size()]);
    expect(!honest.empty(), "the script is over");
    std::pair<NodeId, Message> entry = honest.front();
    if (fault < 128) honest.pop_front();
    if (fault % 128 > 2) spoil(fault % 8, entry.first, entry.second);
    return entry;
  }

  std::deque<std::pair<NodeId, Message>> honest;

 private:
  std::uint64_t number() {
    const std::uint64_t small = input_.byte();
    return small < 192 ? small : (std::uint64_t{1} << (small % 64)) - small % 2;
  }

  void spoil(unsigned field, NodeId& from, Message& message) {
    if (field == 0) from = input_.byte() % 8;
    if (field == 1) message.kind = static_cast<Kind>(input_.byte() % 28);
    if (field == 2) message.range.begin = number();
    if (field == 3) message = {static_cast<Kind>(input_.byte() % 28), {number(), number()}};
    if (field == 4) message.step = number();
    if (field == 5) message.symbols = number();
    if (field == 6) message.body.resize(input_.byte());
    if (field == 7 && !message.body.empty())
      message.body[input_.byte() % message.body.size()] ^= static_cast<char>(input_.byte());
  }

  Input& input_;
};

AllCoins fixed_coins(const Plan& plan) {
  KeyStream keys(Key{});
  return deal_coins(plan, keys);
}

void play(Input input) {
  const auto scheme = static_cast<Scheme>(input.byte() % 6);
  const unsigned choice = input.byte();
  const auto operation = static_cast<Operation>(choice / 4 % 4);
  const std::size_t parties = 2 + input.byte() % 3;
  const Layout layout(scheme, static_cast<Topology>(choice / 16 % 2),
                      std::vector(parties, 2 + choice / 32 % 2),
                      scheme == Scheme::kPair ? choice / 32 % 2
                      : has_gates(scheme)     ? 1 + choice / 32 % 2
                                              : 0);
  const Criteria criteria{.top = choice % 2 * 3,
                          .prefer = choice / 2 % 2 == 0 ? Preference::kScore : Preference::kMost};
  if (!supports(layout, operation) || !can_answer(scheme, criteria)) return;
  const Levels levels(40, {0, 1, 2, 5, 6, 17, 18, 19, 30, 39});
  Plan plan = make_plan(layout, levels, {operation, operation == Operation::kThreshold ? 1U : 0U},
                        false, criteria);
  plan.seeded = choice / 64 % 2 == 0;
  plan.tuning = {.first_window = 5, .chunk_bits = 16, .chunk_symbols = 16, .fan_out = 2};
  const BitVector set({std::uint64_t{0x21} << (input.byte() % 41)}, 40);
  const NodeId target = input.byte() % layout.nodes();
  if (target != kLeader && !layout.serves(target)) return;

  Script script(input);
  const Tap tap = [&](NodeId from, NodeId to, const Message& message) {
    if (to == target && message.kind != Kind::kSubmission)
      script.honest.emplace_back(from, message);
  };
  const auto share = std::make_shared<const Shares>(1, set);
  Holdings holdings{&set, std::vector(parties, share)};
  // An equal gets no further than the greeting without the shares that the others expect.
  const auto part = [&](const Plan&, NodeId self, const Holdings& own, Coins& coins, Peers& peers) {
    if (self == target) holdings.shares = own.shares;
    return take_part(plan, self, own, coins, peers);
  };
  run_locally(plan, std::vector(parties, &set), fixed_coins(plan), {1, tap, {}, part});
  const AllCoins coins = fixed_coins(plan);
  try {
    if (has_equals(scheme)) {
      take_part(plan, target, holdings, *coins[target], script);
      return;
    }
    if (target == kLeader) {
      require(lead(plan, set, *coins[kLeader], script).common.size() <= levels.items());
      return;
    }
    const auto node = make_node(plan, target, holdings, *coins[target]);
    for (;;) {
      auto [from, message] = script.next();
      node->receive(from, std::move(message), script);
    }
  } catch (const ProtocolError&) {
    return;
  }
}

}  // namespace
}  // namespace dofsp::fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  dofsp::fuzz::play({data, size});
  return 0;
}
