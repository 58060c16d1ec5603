#include "protocol/ending/leader.h"

#include <optional>
#include <utility>

#include "algebra/bit_kernels.h"
#include "protocol/ending/schedule.h"

namespace dofsp {
namespace {

class Ending {
 public:
  Ending(const Plan& plan, Peers& peers, const std::function<void()>& settle)
      : plan_(plan), peers_(peers), settle_(settle) {}

  // The first part of `levels` with a common item. Only a whole window can have none.
  std::optional<Range> narrow(Range levels, bool whole_window) {
    const std::vector<std::uint64_t> cuts = cuts_of(levels, plan_.tuning.fan_out);
    const std::size_t tests = cuts.size() - (whole_window ? 0 : 1);
    const std::size_t width = bytes_for(plan_.tuning.test_bits);
    ask({Kind::kTest, levels});
    const Bytes difference = combine(Kind::kAnswer, levels, tests * width);
    const std::size_t first = std::min(difference.find_first_not_of('\0') / width, tests);
    for (std::size_t i = first; i < tests; ++i) {
      expect(difference.find_first_not_of('\0', i * width) < (i + 1) * width,
             "the openers' answers contradict each other");
    }
    if (first == cuts.size()) return std::nullopt;
    return Range{first == 0 ? levels.begin : cuts[first - 1], cuts[first]};
  }

  BitVector fetch(Kind kind, Range ranks) {
    ask({kind, ranks});
    BitVector bits(ranks.size());
    for (std::uint64_t i = 0; i < ceil_div(ranks.size(), plan_.tuning.chunk_bits); ++i) {
      const Range chunk = chunk_of(ranks, plan_.tuning.chunk_bits, i);
      const Bytes plain = combine(Kind::kShare, chunk, bytes_for(chunk.size()));
      copy_bits(bits.bytes() + (chunk.begin - ranks.begin) / 8, raw(plain), 0, chunk.size());
    }
    return bits;
  }

  Outcome open_level(std::uint64_t level) {
    const Range ranks = plan_.levels->ranks(level);
    // The search has shown that a level of one item is common.
    BitVector common = ranks.size() == 1 ? BitVector({1}, 1) : fetch(Kind::kOpen, ranks);
    expect(common.count() > 0, "the openers' opening contradicts their answers");
    return Outcome::optimum(ranks.begin, std::move(common));
  }

 private:
  void ask(const Message& request) {
    for (const NodeId opener : plan_.layout.openers()) peers_.send(opener, request);
    peers_.begin_round();
    if (settle_) settle_();
  }

  Bytes combine(Kind kind, Range range, std::size_t bytes) {
    Bytes sum(bytes, '\0');
    for (const NodeId opener : plan_.layout.openers()) {
      const Message message = peers_.receive(opener);
      expect_message(message, kind, range, bytes);
      xor_bytes(raw(sum), raw(sum), raw(message.body), bytes);
    }
    return sum;
  }

  const Plan& plan_;
  Peers& peers_;
  const std::function<void()>& settle_;
};

}  // namespace

Outcome lead_ending(const Plan& plan, Peers& peers, const Pass& pass,
                    const std::function<void()>& settle) {
  Ending ending(plan, peers, settle);
  if (plan.operation() == Operation::kSolve) {
    for (const Range window : windows_of(plan)) {
      pass(plan.levels->ranks(window));
      std::optional<Range> best = ending.narrow(window, true);
      if (!best) continue;
      while (best->size() > 1) best = ending.narrow(*best, false);
      return ending.open_level(best->begin);
    }
    return {};
  }
  const Range all{0, plan.items()};
  pass(all);
  if (plan.operation() != Operation::kIntersect) {
    const std::uint64_t count = ending.fetch(Kind::kShuffle, all).count();
    if (plan.request.stops_at(count)) return Outcome::counted(plan.request, count);
  }
  return Outcome::from_intersection(plan.request, *plan.levels, ending.fetch(Kind::kOpen, all));
}

}  // namespace dofsp
