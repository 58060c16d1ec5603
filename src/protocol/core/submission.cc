#include "protocol/core/submission.h"

#include <span>

#include "algebra/bit_kernels.h"
#include "algebra/large_buffer.h"
#include "protocol/core/dealt.h"

namespace dofsp {
namespace {

// All but the last share are pure randomness.
bool is_seed(const Plan& plan, std::size_t share) {
  return plan.seeded && share + 1 < plan.layout.holders().size();
}

std::size_t share_bytes(const Plan& plan, std::size_t share) {
  return is_seed(plan, share) ? kSeedBytes : bytes_for(plan.input_size());
}

// Of three shares, a holder has its own and the next.
std::vector<std::size_t> shares_for(const Plan& plan, unsigned lane) {
  if (plan.layout.holders().size() == 2) return {lane};
  return {lane, (lane + 1) % 3};
}

}  // namespace

std::vector<Bytes> split_input(const Plan& plan, const BitVector& input, Stream& coins) {
  std::vector<Bytes> shares(plan.layout.holders().size());
  Bytes& last = shares.back();
  reserve_large(last, input.byte_size());
  last.assign(reinterpret_cast<const char*>(input.bytes()), input.byte_size());
  for (Bytes& share : std::span(shares).first(shares.size() - 1)) {
    Dealer dealer(plan, coins, share);
    for (unsigned plane = 0; plane < plan.planes; ++plane) {
      const std::size_t start = plane_start(plan.items(), plane) / 8;
      if (!plan.seeded) share.resize(start);
      dealer.deal(raw(last) + start, plan.items(), share);
    }
  }
  if (shares.size() == 2) return shares;
  return {shares[0] + shares[1], shares[1] + shares[2], shares[2] + shares[0]};
}

std::size_t part_bytes(const Plan& plan, unsigned lane) {
  std::size_t bytes = 0;
  for (const std::size_t share : shares_for(plan, lane)) bytes += share_bytes(plan, share);
  return bytes;
}

Shares expand_part(const Plan& plan, unsigned lane, std::string_view part) {
  expect(part.size() == part_bytes(plan, lane), "a share is malformed: it has the wrong size");
  Shares shares;
  for (const std::size_t share : shares_for(plan, lane)) {
    BitVector& bits = shares.emplace_back(plan.input_size());
    if (is_seed(plan, share)) {
      KeyStream stream(to_key(part));
      for (unsigned plane = 0; plane < plan.planes; ++plane)
        stream.mask(bits.bytes() + plane_start(plan.items(), plane) / 8, plan.items());
    } else {
      copy_bits(bits.bytes(), reinterpret_cast<const std::uint8_t*>(part.data()), 0, bits.size());
    }
    part.remove_prefix(share_bytes(plan, share));
  }
  return shares;
}

}  // namespace dofsp
