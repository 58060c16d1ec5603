#include "circuit/evaluation.h"

#include <utility>

#include "algebra/bit_kernels.h"

namespace dofsp {

Evaluation::Evaluation(const Circuit& circuit, std::vector<Bytes> inputs)
    : circuit_(circuit), wires_(std::move(inputs)), uses_left_(circuit.uses) {
  wires_.resize(circuit.uses.size());
  finish_layer({});
}

Bytes Evaluation::take(std::uint32_t wire) {
  return --uses_left_[wire] == 0 ? std::exchange(wires_[wire], {}) : wires_[wire];
}

std::vector<Bytes> Evaluation::take_factors() {
  std::vector<Bytes> factors;
  factors.reserve(2 * products().size());
  for (const Circuit::Gate& gate : products()) {
    factors.push_back(take(gate.x));
    factors.push_back(take(gate.y));
  }
  return factors;
}

void Evaluation::finish_layer(std::vector<Bytes> products) {
  const Circuit::Layer& layer = circuit_.layers[layer_++];
  for (std::size_t i = 0; i < products.size(); ++i)
    wires_[layer.products[i].out] = std::move(products[i]);
  for (auto [out, x, y] : layer.sums) {
    if (uses_left_[y] == 1) std::swap(x, y);  // The sum then takes over its memory.
    Bytes& sum = wires_[out] = take(x);
    xor_bytes(raw(sum), raw(sum), raw(wires_[y]), sum.size());
    if (--uses_left_[y] == 0) Bytes().swap(wires_[y]);
  }
}

Bytes Evaluation::take_output(std::size_t index, const Bytes& ones) {
  const Circuit::Output& output = circuit_.outputs[index];
  Bytes share = output.wire ? take(*output.wire) : Bytes(ones.size(), '\0');
  if (output.inverted) xor_bytes(raw(share), raw(share), raw(ones), ones.size());
  return share;
}

Bytes filled(std::uint64_t bits, bool one) {
  Bytes bytes(bytes_for(bits), one ? '\xFF' : '\0');
  clear_tail(raw(bytes), bits);
  return bytes;
}

}  // namespace dofsp
