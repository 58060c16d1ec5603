#pragma once

#include <cstdint>
#include <vector>

#include "circuit/circuit.h"

namespace dofsp {

class Builder;

/// A wire of a circuit that is being built, or a constant. Constants cost no gate.
class Wire {
 public:
  explicit Wire(bool constant = false) : inverted_(constant) {}

  friend Wire operator~(Wire x) { return x ^ Wire(true); }
  friend Wire operator^(Wire x, Wire y);
  friend Wire operator&(Wire x, Wire y);
  friend Wire operator|(Wire x, Wire y) { return x ^ y ^ (x & y); }

 private:
  friend class Builder;

  Builder* builder_ = nullptr;  // none for a constant
  std::uint32_t node_ = 0;
  bool inverted_;
};

/// Records what is done with wires, and lays it out as a circuit.
class Builder {
 public:
  Wire input(Circuit::Input source);
  /// Leaves out what no output needs, and puts each gate in the first layer that can have it.
  [[nodiscard]] Circuit finish(const std::vector<Wire>& outputs) const;

 private:
  friend Wire operator^(Wire x, Wire y);
  friend Wire operator&(Wire x, Wire y);

  enum class Op { kInput, kXor, kAnd };
  struct Node {
    Op op;
    std::uint32_t x, y;  // for an input, its party and its plane
  };

  Wire add(Node node);

  std::vector<Node> nodes_;
};

}  // namespace dofsp
