#pragma once

#include <vector>

#include "circuit/evaluation.h"
#include "protocol/core/message.h"

namespace dofsp::shares {

/// One holder's shares of a Beaver triple: c = a & b.
struct Triple {
  Bytes a;
  Bytes b;
  Bytes c;
};

/// One holder's side of a circuit on a chunk of items, a layer of gates at a time.
class BeaverChunk {
 public:
  /// There is a triple for each AND gate.
  BeaverChunk(const Circuit& circuit, Range chunk, unsigned lane, std::vector<Bytes> inputs,
              std::vector<Triple> triples);

  [[nodiscard]] Range chunk() const { return chunk_; }
  [[nodiscard]] bool done() const { return evaluation_.done(); }
  Bytes take_output(std::size_t index);

  /// This holder's shares of the layer's factors, masked by a and b, for the other holder.
  Message mask();
  /// Finishes the layer with the other holder's message.
  void combine(const Message& theirs);

 private:
  Range chunk_;
  unsigned lane_;
  Evaluation evaluation_;
  std::vector<Bytes> masked_;
  std::vector<Triple> triples_;
  std::size_t first_triple_ = 0;
};

}  // namespace dofsp::shares
