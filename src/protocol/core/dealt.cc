#include "protocol/core/dealt.h"

#include "algebra/bit_kernels.h"

namespace dofsp {

Dealer::Dealer(const Plan& plan, Stream& coins, Bytes& seeds) : coins_(&coins) {
  if (!plan.seeded) return;
  const Key seed = draw_key(coins);
  seeds += view(seed);
  expanded_ = std::make_unique<KeyStream>(seed);
}

void Dealer::deal(std::uint8_t* data, std::uint64_t bits, Bytes& body) {
  if (expanded_) return expanded_->mask(data, bits);
  const Bytes fresh = coins_->bits(bits);
  xor_bytes(data, data, raw(fresh), fresh.size());
  body += fresh;
}

void Dealt::seed(const Bytes& seeds, std::size_t index) {
  expanded_.emplace(to_key(seeds.substr(index * kSeedBytes)));
}

Bytes Dealt::take(std::uint64_t bits, std::string_view& body) {
  if (expanded_) return expanded_->bits(bits);
  expect(body.size() >= bytes_for(bits), "a message is malformed: its body is too short");
  Bytes taken(body.substr(0, bytes_for(bits)));
  body.remove_prefix(taken.size());
  return taken;
}

}  // namespace dofsp
