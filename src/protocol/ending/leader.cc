#include "protocol/ending/leader.h"

#include "algebra/bit_kernels.h"
#include "protocol/ending/schedule.h"
#include "protocol/ending/search.h"

namespace dofsp {
namespace {

class AskedSteps final : public Steps {
 public:
  AskedSteps(const Plan& plan, Peers& peers, const Passes& passes)
      : plan_(plan), peers_(peers), passes_(passes) {}

  void evaluate(Range ranks) override {
    passes_.window(ranks);
    if (plan_.key_bits() > 0) wait();
  }

  bool prefer(unsigned bit) override {
    passes_.key_bit();
    wait();
    const bool found = differences({0, plan_.levels->count()}, 1).front();
    tell_openers({Kind::kVerdict, {bit, bit + 1}, found ? 1U : 0U});
    return found;
  }

  std::vector<bool> test(Range levels, std::span<const std::uint64_t> cuts) override {
    tell_openers({Kind::kTest, levels});
    wait();
    return differences(levels, cuts.size());
  }

  std::optional<BitVector> open(Range ranks) override {
    // The search has shown that a level of one item is common.
    if (plan_.operation() == Operation::kSolve && !plan_.finds_groups() && ranks.size() == 1)
      return BitVector({1}, 1);
    return fetch(Kind::kOpen, ranks);
  }

  bool is_enough(const Outcome& so_far) override { return so_far.count >= plan_.criteria.top; }

  Count count() override {
    const std::uint64_t items = fetch(Kind::kShuffle, {0, plan_.items()}).count();
    return {items, items >= plan_.request.threshold};
  }

 private:
  void tell_openers(const Message& message) {
    for (const NodeId opener : plan_.layout.openers()) peers_.send(opener, message);
  }

  void wait() {
    peers_.begin_round();
    passes_.settle();
  }

  std::vector<bool> differences(Range levels, std::size_t tests) {
    const std::size_t width = bytes_for(plan_.tuning.test_bits);
    const Bytes difference = combine(Kind::kAnswer, levels, tests * width);
    std::vector<bool> differs(tests);
    for (std::size_t i = 0; i < tests; ++i)
      differs[i] = count_ones(raw(difference) + i * width, width) > 0;
    return differs;
  }

  BitVector fetch(Kind kind, Range ranks) {
    tell_openers({kind, ranks});
    wait();
    BitVector bits(ranks.size());
    for (std::uint64_t i = 0; i < ceil_div(ranks.size(), plan_.tuning.chunk_bits); ++i) {
      const Range chunk = chunk_of(ranks, plan_.tuning.chunk_bits, i);
      const Bytes plain = combine(Kind::kShare, chunk, bytes_for(chunk.size()));
      copy_bits(bits.bytes() + (chunk.begin - ranks.begin) / 8, raw(plain), 0, chunk.size());
    }
    return bits;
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
  const Passes& passes_;
};

}  // namespace

Outcome lead_ending(const Plan& plan, Peers& peers, const Passes& passes) {
  AskedSteps steps(plan, peers, passes);
  return search(plan, steps);
}

}  // namespace dofsp
