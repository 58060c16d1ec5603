#pragma once

#include <vector>

#include "problem/levels.h"
#include "protocol/ot/aes.h"
#include "protocol/ot/seed_trees.h"
#include "protocol/ot/wide_aes.h"

namespace dofsp::ot {

/// Stretches the trees' seeds into the matrix's rows. A leaf's stream is AES in counter mode, with
/// a block for each of the run's groups.
class Expander {
 public:
  explicit Expander(const Seeds& seeds);

  /// For each bit b, `rows[b]` becomes the sum of the tree's leaves whose number has that bit.
  /// Where `adds` has that bit too, it also gets `extra`. Then `sum` becomes that of all leaves and
  /// `extra`. The groups are an even number, and at most a tile.
  void expand(std::size_t tree, Range groups, const Block* extra, unsigned adds, Row* rows,
              Block* sum) const;

 private:
  // One of the two is empty.
  std::vector<Aes> ciphers_;
  std::vector<RoundKeys> keys_;
};

}  // namespace dofsp::ot
