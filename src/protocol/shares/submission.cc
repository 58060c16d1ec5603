#include "algebra/bit_kernels.h"
#include "protocol/dealt.h"
#include "protocol/shares/shares.h"

namespace dofsp::shares {

std::array<Bytes, 2> split(const Plan& plan, const BitVector& set, Stream& coins) {
  std::array<Bytes, 2> shares;
  shares[1].assign(reinterpret_cast<const char*>(set.bytes()), set.byte_size());
  Dealer(plan, coins, shares[0]).deal(raw(shares[1]), set.size(), shares[0]);
  return shares;
}

std::size_t share_bytes(const Plan& plan, unsigned lane) {
  return plan.seeded && lane == 0 ? kSeedBytes : bytes_for(plan.items());
}

BitVector expand(const Plan& plan, unsigned lane, const Bytes& share) {
  expect(share.size() == share_bytes(plan, lane), "a share is malformed: it has the wrong size");
  Dealt dealt;
  if (plan.seeded && lane == 0) dealt.seed(share, 0);
  std::string_view rest = share;
  BitVector bits(plan.items());
  copy_bits(bits.bytes(), raw(dealt.take(plan.items(), rest)), 0, plan.items());
  return bits;
}

}  // namespace dofsp::shares
