#include "analysis/audit/tape.h"

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace dofsp::analysis {

class Tape::Reader final : public Stream {
 public:
  Reader(Tape& tape, StreamId id, std::vector<NodeId> members)
      : tape_(tape),
        purpose_(id.purpose),
        members_(std::move(members)),
        track_(tape.tracks_[{members_.front(), id}]) {}

  void mask(std::uint8_t* data, std::uint64_t bits) override {
    if (tape_.weakening_ == Weakening::kOneOpeningMask && purpose_ == Purpose::kOpeningMask &&
        position_ > 0) {
      tape_.weakened = true;
      position_ = 0;
    }
    // A triple's a multiplies its b, so one of the two has to be enumerated.
    const bool additive = purpose_ != Purpose::kTripleA && !tape_.multiplies_shares_;
    for (std::uint64_t bit = 0; bit < bits; ++bit)
      data[bit / 8] ^= static_cast<std::uint8_t>(draw(2, additive) << (bit % 8));
    clear_tail(data, bits);
  }

  void skip(std::uint64_t bytes) override { position_ += 8 * bytes; }

  void fill(Symbols& symbols) override {
    for (std::size_t i = 0; i < symbols.size(); ++i) symbols.set(i, draw(symbols.q(), true));
  }

  void choose(std::span<std::uint32_t> bounds) override {
    for (std::uint32_t& bound : bounds) bound = draw(bound, false);
  }

  Block nonzero(unsigned bits) override { return {1 + draw((1U << bits) - 1, false), 0}; }

 private:
  std::uint32_t draw(std::uint32_t values, bool additive) {
    const bool of_tests = purpose_ == Purpose::kMultiplier || purpose_ == Purpose::kTestMask ||
                          purpose_ == Purpose::kHashKey;
    if (tape_.ideal_tests && of_tests) return 0;
    const auto is = [&](Weakening weakening, Purpose purpose) {
      const bool applies = tape_.weakening_ == weakening && purpose_ == purpose;
      tape_.weakened = tape_.weakened || applies;
      return applies;
    };
    if (is(Weakening::kNoMultiplier, Purpose::kMultiplier) ||
        is(Weakening::kNoLaneMask, Purpose::kLaneMask) || is(Weakening::kNoSeal, Purpose::kSeal) ||
        is(Weakening::kNoOpeningMask, Purpose::kOpeningMask)) {
      return 0;
    }
    if (is(Weakening::kOneMultiplier, Purpose::kMultiplier)) position_ = 0;
    const auto [cell, fresh] = track_.try_emplace(position_++, tape_.coins.size());
    if (fresh) tape_.coins.push_back({values, additive, members_});
    const Coin& coin = tape_.coins[cell->second];
    if (coin.values != values) throw std::logic_error("two nodes read one coin in different ways");
    return coin.value;
  }

  Tape& tape_;
  Purpose purpose_;
  std::vector<NodeId> members_;
  std::map<std::uint64_t, std::size_t>& track_;
  std::uint64_t position_ = 0;
};

class Tape::NodeCoins final : public Coins {
 public:
  NodeCoins(Tape& tape, NodeId node, const std::vector<Secret>& secrets)
      : tape_(tape), node_(node), secrets_(secrets) {}

 private:
  std::unique_ptr<Stream> open(StreamId id) override {
    if (!is_common(id.purpose)) return std::make_unique<Reader>(tape_, id, std::vector{node_});
    const auto secret = std::ranges::find(secrets_, id, &Secret::id);
    if (secret == secrets_.end() || !std::ranges::binary_search(secret->members, node_)) {
      throw std::logic_error("a node asked for common randomness that is not its own");
    }
    return std::make_unique<Reader>(tape_, id, secret->members);
  }

  Tape& tape_;
  NodeId node_;
  const std::vector<Secret>& secrets_;
};

AllCoins Tape::coins_for(const Plan& plan, const std::vector<Secret>& secrets) {
  multiplies_shares_ = has_equals(plan.layout.scheme());
  AllCoins all;
  for (NodeId node = 0; node < plan.layout.nodes(); ++node)
    all.push_back(std::make_unique<NodeCoins>(*this, node, secrets));
  return all;
}

}  // namespace dofsp::analysis
