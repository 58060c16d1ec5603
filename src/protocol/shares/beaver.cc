#include "protocol/shares/beaver.h"

#include "algebra/bit_kernels.h"

namespace dofsp::shares {

BeaverChunk::BeaverChunk(const Circuit& circuit, Range chunk, unsigned lane,
                         std::vector<Bytes> inputs, std::vector<Triple> triples)
    : chunk_(chunk),
      lane_(lane),
      evaluation_(circuit, std::move(inputs)),
      triples_(std::move(triples)) {}

Bytes BeaverChunk::take_output(std::size_t index) {
  return evaluation_.take_output(index, filled(chunk_.size(), lane_ == 0));
}

Message BeaverChunk::mask() {
  const std::size_t size = bytes_for(chunk_.size());
  Message message{Kind::kMasked, chunk_, evaluation_.layer()};
  masked_ = evaluation_.take_factors();
  message.body.reserve(masked_.size() * size);
  for (std::size_t i = 0; i < masked_.size(); ++i) {
    const Triple& triple = triples_[first_triple_ + i / 2];
    xor_bytes(raw(masked_[i]), raw(masked_[i]), raw(i % 2 == 0 ? triple.a : triple.b), size);
    message.body += masked_[i];
  }
  return message;
}

// With d = x ^ a and e = y ^ b known to both holders, x & y = c ^ (d & b) ^ (e & a) ^ (d & e).
void BeaverChunk::combine(const Message& theirs) {
  const std::size_t size = bytes_for(chunk_.size());
  expect(!done() && theirs.step == evaluation_.layer(), "a message came out of order");
  expect_message(theirs, Kind::kMasked, chunk_, masked_.size() * size);
  std::vector<Bytes> products;
  products.reserve(masked_.size() / 2);
  for (std::size_t i = 0; i < masked_.size(); i += 2) {
    Triple triple = std::move(triples_[first_triple_++]);
    const std::uint8_t* other = raw(theirs.body) + i * size;
    finish_gate(raw(triple.c),
                {raw(triple.a),
                 raw(triple.b),
                 {raw(masked_[i]), other},
                 {raw(masked_[i + 1]), other + size},
                 lane_ == 0},
                size);
    products.push_back(std::move(triple.c));
  }
  masked_.clear();
  evaluation_.finish_layer(std::move(products));
}

}  // namespace dofsp::shares
