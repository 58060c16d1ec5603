#include "algebra/bit_kernels.h"
#include "algebra/large_buffer.h"
#include "protocol/core/dealt.h"
#include "protocol/shares/shares.h"

namespace dofsp::shares {

std::array<Bytes, 2> split(const Plan& plan, const BitVector& set, Stream& coins) {
  std::array<Bytes, 2> shares;
  reserve_large(shares[1], set.byte_size());
  shares[1].assign(reinterpret_cast<const char*>(set.bytes()), set.byte_size());
  Dealer(plan, coins, shares[0]).deal(raw(shares[1]), set.size(), shares[0]);
  return shares;
}

std::size_t share_bytes(const Plan& plan, unsigned lane) {
  return plan.seeded && lane == 0 ? kSeedBytes : bytes_for(plan.items());
}

BitVector expand(const Plan& plan, unsigned lane, const Bytes& share) {
  expect(share.size() == share_bytes(plan, lane), "a share is malformed: it has the wrong size");
  BitVector bits(plan.items());
  if (plan.seeded && lane == 0) {
    KeyStream(to_key(share)).mask(bits.bytes(), plan.items());
  } else {
    copy_bits(bits.bytes(), raw(share), 0, plan.items());
  }
  return bits;
}

}  // namespace dofsp::shares
