#include "protocol/pair/halves.h"

#include "algebra/bit_kernels.h"
#include "circuit/evaluation.h"
#include "protocol/ending/schedule.h"
#include "protocol/ending/standing.h"

namespace dofsp::pair {

bool needs_transfer(const Plan& plan, std::uint32_t leaders_factor, std::uint32_t holders_factor) {
  return leaders_factor != plan.layout.holders().back() && holders_factor != kLeader;
}

Halves::Halves(const Plan& plan, NodeId self, const Holdings& holdings, Peers& peers)
    : channel_(peers, self == kLeader ? plan.layout.holders().back() : kLeader),
      plan_(plan),
      self_(self),
      holdings_(holdings) {}

Bytes Halves::ones(std::uint64_t bits) const { return filled(bits, leads()); }

// A node's own set needs no splitting: its share is the set, and the other's is zero.
std::vector<Bytes> Halves::take_inputs(std::span<const Circuit::Input> inputs, Range chunk) {
  std::vector<Bytes> wires;
  for (const auto [party, plane] : inputs) {
    wires.push_back(
        party == channel_.other()
            ? filled(chunk.size(), false)
            : wire_at(plan_, party == self_ ? *holdings_.set : holdings_.shares.at(party)->front(),
                      plane, chunk));
  }
  return wires;
}

// (x0 ^ x1) & (y0 ^ y1) has a term that each node can compute, and two that cross between them.
std::vector<Bytes> Halves::multiply(std::vector<Bytes> factors,
                                    std::span<const std::uint32_t> owners, std::uint64_t bits) {
  std::vector<std::size_t> crossing;  // by the leader's factor
  for (std::size_t i = 0; i < factors.size(); ++i) {
    if (needs_transfer(plan_, owners[i], owners[i ^ 1])) crossing.push_back(i);
  }
  Bytes terms = filled(crossing.size() * bits, false);
  for (std::size_t i = 0; i < crossing.size(); ++i)
    append_bits(raw(terms), i * bits, raw(factors[crossing[i] ^ (leads() ? 0 : 1)]), 0, bits);
  if (!crossing.empty()) terms = cross(terms, crossing.size() * bits);

  std::vector<Bytes> products;
  for (std::size_t i = 0; i < factors.size(); i += 2) {
    Bytes& product = products.emplace_back(std::move(factors[i]));
    and_bytes(raw(product), raw(product), raw(factors[i + 1]), product.size());
  }
  for (std::size_t i = 0; i < crossing.size(); ++i) {
    Bytes& product = products[crossing[i] / 2];
    xor_bytes(raw(product), raw(product), raw(wire_at(raw(terms), {i * bits, (i + 1) * bits})),
              product.size());
  }
  return products;
}

// The holder goes first, so that two long openings never wait for each other's readers.
std::optional<Bytes> Halves::open(const Bytes& wire, std::uint64_t bits, Audience audience) {
  const std::uint64_t size = plan_.tuning.chunk_bits / 8, chunks = ceil_div(wire.size(), size);
  const auto send = [&] {
    for (std::uint64_t i = 0; i < chunks && hears(plan_, channel_.other(), audience); ++i)
      channel_.send(Kind::kShare, wire.substr(i * size, size));
  };
  if (!leads()) send();
  if (!hears(plan_, self_, audience)) return std::nullopt;
  Bytes plain = wire;
  channel_.begin_round();
  for (std::uint64_t i = 0; i < chunks; ++i) {
    const Range chunk = chunk_of({0, wire.size()}, size, i);
    xor_bytes(raw(plain) + chunk.begin, raw(wire) + chunk.begin,
              raw(channel_.receive(Kind::kShare, chunk.size())), chunk.size());
  }
  if (leads()) send();
  clear_tail(raw(plain), bits);
  return plain;
}

}  // namespace dofsp::pair
