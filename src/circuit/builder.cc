#include "circuit/builder.h"

#include <algorithm>

namespace dofsp {

Wire operator^(Wire x, Wire y) {
  Wire sum = x.builder_ == nullptr   ? y
             : y.builder_ == nullptr ? x
                                     : x.builder_->add({Builder::Op::kXor, x.node_, y.node_});
  sum.inverted_ = x.inverted_ != y.inverted_;
  return sum;
}

Wire operator&(Wire x, Wire y) {
  if (x.builder_ == nullptr) return x.inverted_ ? y : x;
  if (y.builder_ == nullptr) return y.inverted_ ? x : y;
  if (x.inverted_) return (~x & y) ^ y;
  if (y.inverted_) return (x & ~y) ^ x;
  return x.builder_->add({Builder::Op::kAnd, x.node_, y.node_});
}

Wire Builder::add(Node node) {
  Wire wire;
  wire.builder_ = this;
  wire.node_ = static_cast<std::uint32_t>(nodes_.size());
  nodes_.push_back(node);
  return wire;
}

Wire Builder::input(Circuit::Input source) { return add({Op::kInput, source.party, source.plane}); }

Circuit Builder::finish(const std::vector<Wire>& outputs) const {
  std::vector<std::uint32_t> uses(nodes_.size());
  for (const Wire& output : outputs) {
    if (output.builder_ != nullptr) ++uses[output.node_];
  }
  for (std::size_t i = nodes_.size(); i-- > 0;) {
    if (uses[i] == 0 || nodes_[i].op == Op::kInput) continue;
    ++uses[nodes_[i].x];
    ++uses[nodes_[i].y];
  }

  Circuit circuit;
  circuit.layers.resize(1);
  std::vector<std::uint32_t> wires(nodes_.size()), layers(nodes_.size());
  for (const bool inputs : {true, false}) {
    for (std::size_t i = 0; i < nodes_.size(); ++i) {
      const auto [op, x, y] = nodes_[i];
      if (uses[i] == 0 || (op == Op::kInput) != inputs) continue;
      wires[i] = static_cast<std::uint32_t>(circuit.uses.size());
      circuit.uses.push_back(uses[i]);
      if (inputs) {
        circuit.inputs.push_back({x, y});
        circuit.owners.push_back(x);
        continue;
      }
      const std::uint32_t owner = circuit.owners[wires[x]];
      circuit.owners.push_back(owner == circuit.owners[wires[y]] ? owner : Circuit::kSeveral);
      layers[i] = std::max(layers[x], layers[y]) + (op == Op::kAnd ? 1 : 0);
      if (layers[i] == circuit.layers.size()) circuit.layers.emplace_back();
      Circuit::Layer& layer = circuit.layers[layers[i]];
      (op == Op::kAnd ? layer.products : layer.sums).push_back({wires[i], wires[x], wires[y]});
      circuit.products += op == Op::kAnd ? 1 : 0;
    }
  }
  for (const Wire& output : outputs) {
    circuit.outputs.push_back({std::nullopt, output.inverted_});
    if (output.builder_ != nullptr) circuit.outputs.back().wire = wires[output.node_];
  }
  return circuit;
}

}  // namespace dofsp
