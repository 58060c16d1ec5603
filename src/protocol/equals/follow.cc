#include "protocol/equals/follow.h"

#include <bit>

#include "algebra/bit_kernels.h"
#include "algebra/prefix_hash.h"
#include "circuit/questions.h"
#include "protocol/ending/schedule.h"
#include "protocol/ending/search.h"
#include "protocol/ending/standing.h"
#include "protocol/equals/count.h"

namespace dofsp {
namespace {

constexpr const char* kEmptyOpening = "a group turns out to have no items";

BitVector bits_of(const Bytes& bytes, std::uint64_t size) {
  expect(bytes.size() == bytes_for(size), "an opening has the wrong size");
  BitVector bits(size);
  copy_bits(bits.bytes(), raw(bytes), 0, size);
  return bits;
}

std::uint64_t count_in(const Bytes& opened, const Plan& plan) {
  std::uint64_t count = 0;
  const BitVector bits = bits_of(opened, std::bit_width(plan.items()));
  bits.for_each_one([&](std::uint64_t bit) { count |= std::uint64_t{1} << bit; });
  expect(count <= plan.items(), "a count is more than the catalog holds");
  return count;
}

class SharedSteps final : public Steps {
 public:
  SharedSteps(const Plan& plan, Gates& gates, Peers& peers)
      : plan_(plan), gates_(gates), peers_(peers) {
    while (standings_.size() < gates.shares()) standings_.emplace_back(plan);
  }

  void evaluate(Range ranks) override {
    window_ = ranks;
    hashes_.clear();
    const Circuit& circuit = *plan_.circuit;
    for_each_slab(circuit, [&](Range slab) {
      const Range chunk{ranks.begin + slab.begin, ranks.begin + slab.end};
      const std::vector<Bytes> outputs = run_circuit(
          gates_, circuit, gates_.take_inputs(circuit.inputs, chunk), slab.size(), true);
      for (std::size_t i = 0; i < outputs.size(); ++i)
        store(outputs[i], slab, [i](Standing& each) { return each.output(i); });
      peers_.inputs_taken();
      peers_.progress(chunk.end, plan_.items());
    });
  }

  bool prefer(unsigned bit) override {
    for_each_slab(one_gate(), [&](Range slab) {
      std::vector<Bytes> factors = {load(slab, &Standing::best),
                                    load(slab, [bit](Standing& each) { return each.key(bit); })};
      store(run_circuit(gates_, one_gate(), std::move(factors), slab.size()).front(), slab,
            &Standing::trial);
    });
    start_hashes(&Standing::trial);
    const bool found = test_prefixes({window_.size()}, &Standing::trial).front();
    hashes_.clear();
    if (found) std::ranges::for_each(standings_, &Standing::keep_trial);
    return found;
  }

  std::vector<bool> test(Range /*levels*/, std::span<const std::uint64_t> cuts) override {
    if (hashes_.empty()) start_hashes(&Standing::best);
    return test_prefixes(ends_of(plan_, cuts, window_.begin), &Standing::best);
  }

  std::optional<BitVector> open(Range ranks) override {
    const Range bits{ranks.begin - window_.begin, ranks.end - window_.begin};
    last_size_ = bits.size();
    peers_.opening();
    const std::optional<Bytes> items =
        gates_.open(disclosed.emplace_back(load(bits, &Standing::best)), bits.size(),
                    Gates::Audience::kParties);
    for (std::size_t i = 0; i < hashes_.size(); ++i) {
      if (plan_.key_bits() > 0) {
        standings_[i].remove_best(bits);
      } else {
        hashes_[i].start_at(standings_[i].best(), bits.end);
      }
    }
    return items ? std::optional(bits_of(*items, bits.size())) : std::nullopt;
  }

  // A helper must know when to stop, so the items are counted on the shares, and it sees that
  // alone.
  bool is_enough(const Outcome& so_far) override {
    const std::uint64_t top = plan_.criteria.top;
    if (!plan_.layout.has_helper()) return so_far.count >= top;
    if (plan_.levels->largest() == 1) return false;
    const auto add_group = [&](const Number& before, const Number& group) {
      Number after = sum_of({before, group}, top + last_size_);
      after.insert(after.end(), {any_of(group), at_least(after, top)});
      return after;
    };
    found_ = compute(gates_, found_, count_shared(plan_, gates_, disclosed.back(), last_size_),
                     add_group);
    const Bytes verdicts =
        gates_.open(as_wire({found_.end() - 2, found_.end()}), 2, Gates::Audience::kAll).value();
    found_.resize(found_.size() - 2);
    expect(bit_at(raw(verdicts), 0), kEmptyOpening);
    return bit_at(raw(verdicts), 1);
  }

  Count count() override {
    const std::uint64_t threshold = plan_.request.threshold;
    const SharedNumber number =
        count_shared(plan_, gates_, load({0, plan_.items()}, &Standing::best), plan_.items());
    peers_.opening();
    const std::optional<Bytes> opened = gates_.open(disclosed.emplace_back(as_wire(number)),
                                                    number.size(), Gates::Audience::kParties);
    const std::uint64_t items = opened ? count_in(*opened, plan_) : 0;
    if (threshold == 0 || !plan_.layout.has_helper()) return {items, items >= threshold};
    const SharedNumber verdict = compute(gates_, number, {}, [&](const Number& x, const Number&) {
      return Number{at_least(x, threshold)};
    });
    const bool reached =
        bit_at(raw(gates_.open(verdict.front(), 1, Gates::Audience::kAll).value()), 0);
    expect(!opened || reached == (items >= threshold),
           "the verdict on the threshold contradicts the count");
    return {items, reached};
  }

  std::vector<Bytes> disclosed;

 private:
  using Vector = std::function<const std::uint8_t*(Standing&)>;

  // Slabs count from the window's start.
  void for_each_slab(const Circuit& circuit, const std::function<void(Range)>& visit) const {
    const std::uint64_t size = slab_bits(plan_, circuit);
    for (std::uint64_t i = 0; i < ceil_div(window_.size(), size); ++i)
      visit(chunk_of({0, window_.size()}, size, i));
  }

  Bytes load(Range bits, const Vector& vector) {
    Bytes wire = wire_at(vector(standings_.front()), bits);
    for (std::size_t i = 1; i < standings_.size(); ++i)
      wire += wire_at(vector(standings_[i]), bits);
    return wire;
  }

  void store(const Bytes& wire, Range slab, const std::function<std::uint8_t*(Standing&)>& vector) {
    for (std::size_t i = 0; i < standings_.size(); ++i)
      copy_bits(vector(standings_[i]) + slab.begin / 8, raw(wire) + i * bytes_for(slab.size()), 0,
                slab.size());
  }

  void start_hashes(const Vector& vector) {
    const Block key = gates_.hash_key();
    hashes_.clear();
    for (Standing& each : standings_)
      hashes_.emplace_back(key, window_.size()).extend(vector(each), window_.size());
  }

  std::vector<bool> test_prefixes(const std::vector<std::uint64_t>& ends, const Vector& vector) {
    const std::size_t shares = standings_.size();
    std::vector<Block> values(ends.size() * shares);
    for (std::size_t share = 0; share < shares; ++share) {
      const std::vector<Block> hashes = hashes_[share].prefixes(vector(standings_[share]), ends);
      for (std::size_t i = 0; i < hashes.size(); ++i) values[i * shares + share] = hashes[i];
    }
    return gates_.test(values);
  }

  const Plan& plan_;
  Gates& gates_;
  Peers& peers_;
  Range window_;
  std::vector<Standing> standings_;  // for each share
  std::vector<PrefixHash> hashes_;   // of the best items; none once those change
  std::uint64_t last_size_ = 0;      // of the last group's level
  SharedNumber found_;
};

}  // namespace

Conclusion follow_search(const Plan& plan, Gates& gates, Peers& peers) {
  SharedSteps steps(plan, gates, peers);
  Outcome outcome = search(plan, steps);
  return {std::move(outcome), std::move(steps.disclosed), gates.run_tag()};
}

Outcome outcome_of(const Plan& plan, const std::vector<Opening>& groups,
                   const std::vector<Bytes>& opened) {
  constexpr const char* kMisfit = "the openings are not those of the run's operation";
  Outcome outcome;
  if (plan.operation() == Operation::kSolve) {
    expect(opened.size() == groups.size(), kMisfit);
    for (std::size_t i = 0; i < groups.size(); ++i) {
      expect(groups[i].ranks.begin < groups[i].ranks.end && groups[i].ranks.end <= plan.items(),
             kMisfit);
      BitVector items = bits_of(opened[i], groups[i].ranks.size());
      expect(items.count() > 0, kEmptyOpening);
      outcome.add_group(groups[i], std::move(items));
    }
    return outcome;
  }
  expect(!opened.empty(), kMisfit);
  if (plan.operation() != Operation::kIntersect &&
      plan.request.stops_at(count_in(opened.front(), plan)))
    return Outcome::counted(plan.request, count_in(opened.front(), plan));
  expect(opened.size() == (plan.operation() == Operation::kIntersect ? 1U : 2U), kMisfit);
  BitVector items = bits_of(opened.back(), plan.items());
  expect(opened.size() == 1 || items.count() == count_in(opened.front(), plan), kMiscounted);
  return Outcome::from_intersection(plan.request, *plan.levels, std::move(items));
}

}  // namespace dofsp
