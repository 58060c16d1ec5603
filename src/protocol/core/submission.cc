#include "protocol/core/submission.h"

#include "algebra/bit_kernels.h"
#include "algebra/large_buffer.h"
#include "protocol/core/dealt.h"

namespace dofsp {

std::vector<Bytes> split_input(const Plan& plan, const BitVector& input, Stream& coins) {
  std::vector<Bytes> parts(2);
  reserve_large(parts[1], input.byte_size());
  parts[1].assign(reinterpret_cast<const char*>(input.bytes()), input.byte_size());
  Dealer dealer(plan, coins, parts[0]);
  for (unsigned plane = 0; plane < plan.planes; ++plane) {
    const std::size_t start = plane_start(plan.items(), plane) / 8;
    if (!plan.seeded) parts[0].resize(start);
    dealer.deal(raw(parts[1]) + start, plan.items(), parts[0]);
  }
  return parts;
}

std::size_t part_bytes(const Plan& plan, unsigned lane) {
  return plan.seeded && lane == 0 ? kSeedBytes : bytes_for(plan.input_size());
}

Shares expand_part(const Plan& plan, unsigned lane, const Bytes& part) {
  expect(part.size() == part_bytes(plan, lane), "a share is malformed: it has the wrong size");
  Shares shares;
  BitVector& bits = shares.emplace_back(plan.input_size());
  if (plan.seeded && lane == 0) {
    KeyStream stream(to_key(part));
    for (unsigned plane = 0; plane < plan.planes; ++plane)
      stream.mask(bits.bytes() + plane_start(plan.items(), plane) / 8, plan.items());
  } else {
    copy_bits(bits.bytes(), raw(part), 0, bits.size());
  }
  return shares;
}

}  // namespace dofsp
