#pragma once

#include <vector>

#include "algebra/bytes.h"
#include "circuit/circuit.h"

namespace dofsp {

/// One node's shares of a circuit's wires, for one chunk of items. It does the XOR gates, which
/// need no message, and leaves each layer of AND gates to a scheme. A wire goes at its last use.
class Evaluation {
 public:
  Evaluation(const Circuit& circuit, std::vector<Bytes> inputs);

  [[nodiscard]] bool done() const { return layer_ == circuit_.layers.size(); }
  /// The layer that is due, from 0.
  [[nodiscard]] std::size_t layer() const { return layer_ - 1; }
  [[nodiscard]] const std::vector<Circuit::Gate>& products() const {
    return circuit_.layers[layer_].products;
  }
  /// Takes the factors of those gates: x and then y, for each.
  std::vector<Bytes> take_factors();
  /// Moves on, with a share of each product.
  void finish_layer(std::vector<Bytes> products);
  /// Takes an output, once done. `ones` is this node's share of a vector of ones.
  Bytes take_output(std::size_t index, const Bytes& ones);

 private:
  Bytes take(std::uint32_t wire);

  const Circuit& circuit_;
  std::vector<Bytes> wires_;
  std::vector<std::uint32_t> uses_left_;
  std::size_t layer_ = 0;
};

/// `bits` ones, or as many zeros.
Bytes filled(std::uint64_t bits, bool one);

}  // namespace dofsp
