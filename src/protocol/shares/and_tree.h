#pragma once

#include <vector>

#include "protocol/core/message.h"

namespace dofsp::shares {

/// One holder's shares of a Beaver triple: c = a & b.
struct Triple {
  Bytes a;
  Bytes b;
  Bytes c;
};

/// One holder's side of ANDing a chunk of every party's set, a layer of gates at a time.
class AndTree {
 public:
  /// There is one triple fewer than there are wires.
  AndTree(Range chunk, unsigned lane, std::vector<Bytes> wires, std::vector<Triple> triples);

  [[nodiscard]] Range chunk() const { return chunk_; }
  [[nodiscard]] bool done() const { return wires_.size() == 1; }
  [[nodiscard]] const Bytes& result() const { return wires_.front(); }

  /// This holder's shares of the layer's inputs, masked by a and b, for the other holder.
  Message mask();
  /// Finishes the layer with the other holder's message.
  void combine(const Message& theirs);

 private:
  Range chunk_;
  unsigned lane_;
  std::vector<Bytes> wires_;
  std::vector<Triple> triples_;
  std::size_t first_triple_ = 0;
  std::uint64_t layer_ = 0;
};

}  // namespace dofsp::shares
