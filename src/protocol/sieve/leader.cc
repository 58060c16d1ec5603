#include "protocol/ending/leader.h"

#include <algorithm>
#include <utility>

#include "algebra/bit_kernels.h"
#include "protocol/core/dealt.h"
#include "protocol/ending/schedule.h"
#include "protocol/sieve/sieve.h"

namespace dofsp::sieve {
namespace {

// The chunks of a lane that a star keeps on their way. It bounds what every node buffers.
constexpr std::uint64_t kChunksInFlight = 16;

// Hands one chunk of both lanes on from a party to the next. It is sealed against the leader.
void relay(const Plan& plan, Peers& peers, std::size_t party, Range chunk) {
  for (unsigned lane = 0; lane < 2; ++lane) {
    Message message = peers.receive(plan.layout.replica(party, lane));
    expect_message(message, Kind::kLane, chunk, bytes_for(chunk.size()));
    peers.send(plan.layout.replica(party + 1, lane), std::move(message));
  }
}

}  // namespace

Outcome lead(const Plan& plan, const BitVector& set, Coins& coins, Peers& peers) {
  const Layout& layout = plan.layout;
  Message seed{Kind::kSeed};
  Dealer dealer(plan, coins.stream(Purpose::kSplit), seed.body);
  if (plan.seeded) peers.send(layout.replica(1, 0), std::move(seed));

  const auto split = [&](Range chunk) {
    Message first{Kind::kLane, chunk};
    Message second{Kind::kLane, chunk};
    Bytes scratch;
    second.body.assign(reinterpret_cast<const char*>(set.slice(chunk.begin, chunk.end, scratch)),
                       bytes_for(chunk.size()));
    dealer.deal(raw(second.body), chunk.size(), first.body);
    peers.send(layout.replica(1, 0), std::move(first));
    peers.send(layout.replica(1, 1), std::move(second));
    peers.progress(chunk.end, plan.items());
  };

  const std::size_t relays = layout.topology() == Topology::kStar ? layout.parties() - 2 : 0;
  const std::uint64_t lag = std::max<std::uint64_t>(1, kChunksInFlight / (relays + 1));
  const auto pass = [&](Range ranks) {
    const std::uint64_t size = plan.tuning.chunk_bits;
    const std::uint64_t chunks = ceil_div(ranks.size(), size);
    for (std::uint64_t tick = 0; tick < chunks + relays * lag; ++tick) {
      if (tick < chunks) split(chunk_of(ranks, size, tick));
      for (std::size_t party = 1; party <= relays && party * lag <= tick; ++party) {
        const std::uint64_t index = tick - party * lag;
        if (index == 0) peers.begin_round();
        if (index < chunks) relay(plan, peers, party, chunk_of(ranks, size, index));
      }
    }
  };
  return lead_ending(plan, peers, {pass});
}

}  // namespace dofsp::sieve
