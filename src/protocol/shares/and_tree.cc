#include "protocol/shares/and_tree.h"

#include <utility>

#include "algebra/bit_kernels.h"

namespace dofsp::shares {

AndTree::AndTree(Range chunk, unsigned lane, std::vector<Bytes> wires, std::vector<Triple> triples)
    : chunk_(chunk), lane_(lane), wires_(std::move(wires)), triples_(std::move(triples)) {}

Message AndTree::mask() {
  const std::size_t size = bytes_for(chunk_.size());
  const std::size_t inputs = wires_.size() / 2 * 2;
  Message message{Kind::kMasked, chunk_, layer_};
  message.body.reserve(inputs * size);
  for (std::size_t input = 0; input < inputs; ++input) {
    const Triple& triple = triples_[first_triple_ + input / 2];
    xor_bytes(raw(wires_[input]), raw(wires_[input]), raw(input % 2 == 0 ? triple.a : triple.b),
              size);
    message.body += wires_[input];
  }
  return message;
}

// With d = x ^ a and e = y ^ b known to both holders, x & y = c ^ (d & b) ^ (e & a) ^ (d & e).
void AndTree::combine(const Message& theirs) {
  const std::size_t size = bytes_for(chunk_.size());
  const std::size_t gates = wires_.size() / 2;
  expect_message(theirs, Kind::kMasked, chunk_, 2 * gates * size);
  expect(theirs.step == layer_++, "a message came out of order");
  for (std::size_t gate = 0; gate < gates; ++gate) {
    Triple triple = std::move(triples_[first_triple_++]);
    const std::uint8_t* other = raw(theirs.body) + 2 * gate * size;
    finish_gate(raw(triple.c),
                {raw(triple.a),
                 raw(triple.b),
                 {raw(wires_[2 * gate]), other},
                 {raw(wires_[2 * gate + 1]), other + size},
                 lane_ == 0},
                size);
    wires_[gate] = std::move(triple.c);
  }
  if (wires_.size() % 2 == 1) wires_[gates] = std::move(wires_.back());
  wires_.resize(wires_.size() - gates);
}

}  // namespace dofsp::shares
