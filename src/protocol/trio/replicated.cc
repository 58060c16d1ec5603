#include "protocol/trio/replicated.h"

#include "algebra/bit_kernels.h"
#include "circuit/evaluation.h"
#include "protocol/ending/schedule.h"
#include "protocol/ending/standing.h"

namespace dofsp::trio {
namespace {

void add_to(Bytes& sum, const Bytes& term) { xor_bytes(raw(sum), raw(sum), raw(term), sum.size()); }

Bytes anded(Bytes x, const Bytes& y) {
  and_bytes(raw(x), raw(x), raw(y), x.size());
  return x;
}

Bytes draw_wires(Stream& coins, std::size_t wires, std::uint64_t bits) {
  Bytes all(wires * bytes_for(bits), '\0');
  for (std::size_t wire = 0; wire < wires; ++wire)
    coins.mask(raw(all) + wire * bytes_for(bits), bits);
  return all;
}

Digest digest_of_share(std::string_view share) {
  return Hasher("dofsp opened share").add(share).finish();
}

}  // namespace

Ring::Ring(const Plan& plan, NodeId self, Peers& peers)
    : lane(plan.layout.seat(self).lane),
      previous(peers, plan.layout.holders()[(lane + 2) % 3]),
      next(peers, plan.layout.holders()[(lane + 1) % 3]) {}

Replicated::Replicated(const Plan& plan, NodeId self, const Holdings& holdings, Peers& peers)
    : plan_(plan), self_(self), holdings_(holdings), ring_(plan, self, peers) {}

Bytes Replicated::ones(std::uint64_t bits) const {
  return filled(bits, ring_.lane == 0) + filled(bits, ring_.lane == 2);
}

// Of a node's own input, the share that it lacks is zero, and the next node's is their coins.
std::vector<Bytes> Replicated::take_inputs(std::span<const Circuit::Input> inputs, Range chunk) {
  const std::size_t size = bytes_for(chunk.size());
  const auto count_of = [&](NodeId node) {
    return static_cast<std::size_t>(std::ranges::count(inputs, node, &Circuit::Input::party));
  };
  const Bytes masks = draw_wires(with_next(), count_of(self_), chunk.size());
  Bytes own;
  for (const auto [party, plane] : inputs) {
    if (party == self_) own += wire_at(plan_, *holdings_.set, plane, chunk);
  }
  add_to(own, masks);
  if (!own.empty()) send_share(Kind::kInput, own);
  const std::size_t awaited = count_of(ring_.next.other());
  const Bytes of_next = awaited > 0 ? receive_share(Kind::kInput, awaited * size) : "";

  const Bytes zeros(size, '\0');
  std::vector<Bytes> wires;
  std::size_t own_at = 0, next_at = 0;
  for (const auto [party, plane] : inputs) {
    if (party == self_) {
      wires.push_back(own.substr(own_at, size) + masks.substr(own_at, size));
      own_at += size;
    } else if (party == ring_.next.other()) {
      wires.push_back(zeros + wire_at(raw(of_next) + next_at, {0, chunk.size()}));
      next_at += size;
    } else if (party == ring_.previous.other()) {
      wires.push_back(with_previous().bits(chunk.size()) + zeros);
    } else {
      const Shares& held = *holdings_.shares.at(party);
      wires.push_back(wire_at(plan_, held[0], plane, chunk) +
                      wire_at(plan_, held[1], plane, chunk));
    }
  }
  return wires;
}

std::vector<Bytes> Replicated::multiply(std::vector<Bytes> factors,
                                        std::span<const std::uint32_t> /*owners*/,
                                        std::uint64_t bits) {
  const std::size_t size = bytes_for(bits), gates = factors.size() / 2;
  const auto gather = [&](std::size_t factor, std::size_t share) {
    Bytes all;
    all.reserve(gates * size);
    for (std::size_t gate = 0; gate < gates; ++gate)
      all.append(factors[2 * gate + factor], share * size, size);
    return all;
  };
  GateRecord record{gather(0, 0),
                    gather(1, 0),
                    gather(0, 1),
                    gather(1, 1),
                    draw_wires(with_next(), gates, bits),
                    draw_wires(with_previous(), gates, bits)};
  Bytes own = record.own_y;
  add_to(own, record.next_y);
  own = anded(std::move(own), record.own_x);
  add_to(own, anded(record.next_x, record.own_y));
  add_to(own, record.of_next);
  add_to(own, record.of_previous);
  send_share(Kind::kProduct, own);

  const Bytes next = receive_share(Kind::kProduct, own.size());
  add_to(record.of_next, next);
  add_to(record.of_next, anded(record.next_x, record.next_y));
  note(record);
  factors.resize(gates);
  for (std::size_t gate = 0; gate < gates; ++gate)
    factors[gate].assign(own, gate * size, size).append(next, gate * size, size);
  return factors;
}

// A node's missing share comes from the previous node, and only its digest from the next. A cheat
// that had the share itself from the next node could see it before sending its own.
std::optional<Bytes> Replicated::open(const Bytes& wire, std::uint64_t bits, Audience audience) {
  const std::size_t size = bytes_for(bits), step = plan_.tuning.chunk_bits / 8;
  const bool heard = hears(plan_, self_, audience);
  Bytes plain;
  ring_.previous.begin_round();
  for (std::uint64_t i = 0; i < ceil_div(size, step); ++i) {
    const Range chunk = chunk_of({0, size}, step, i);
    const Bytes own = wire.substr(chunk.begin, chunk.size()),
                next = wire.substr(size + chunk.begin, chunk.size());
    if (hears(plan_, ring_.next.other(), audience)) ring_.next.send(Kind::kShare, own);
    if (hears(plan_, ring_.previous.other(), audience))
      ring_.previous.send(Kind::kDigest, Bytes(view(digest_of_share(next))));
    if (!heard) continue;
    Bytes missing = ring_.previous.receive(Kind::kShare, chunk.size());
    const Bytes digest = ring_.next.receive(Kind::kDigest, sizeof(Digest));
    catch_unless(digest == view(digest_of_share(missing)),
                 "the two copies of an opened share differ",
                 {ring_.previous.other(), ring_.next.other()});
    add_to(missing, own);
    add_to(missing, next);
    plain += missing;
  }
  if (!heard) return std::nullopt;
  clear_tail(raw(plain), bits);
  return plain;
}

}  // namespace dofsp::trio
