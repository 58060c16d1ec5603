#pragma once

#include <functional>
#include <vector>

#include "problem/levels.h"
#include "protocol/ot/aes.h"
#include "protocol/ot/seed_trees.h"
#include "random/crypto.h"

/// What the two sides of the extension do alike.
namespace dofsp::ot {

/// OTs that are sent and checked together.
struct Batch {
  /// With the group that pads the check, a batch is 16 tiles.
  static constexpr std::size_t kMostGroups = 16 * kTileGroups - 1;
  /// How many may wait for their challenge. The receiver keeps 2 MiB for each.
  static constexpr std::size_t kInFlight = 8;

  Range used;  ///< Which of the call's groups it has.
  std::uint64_t
      first;  ///< Where its groups start among all of the run's, which sets seeds and tweaks.

  /// The last pads the check and is thrown away. Another may make the number even.
  [[nodiscard]] std::size_t groups() const { return (used.size() + 2) / 2 * 2; }
  [[nodiscard]] std::size_t column_bytes() const { return groups() * kTrees * sizeof(Block); }
};

/// Gives out a run's groups, each once.
class Batches {
 public:
  std::vector<Batch> next(std::uint64_t groups);

 private:
  std::uint64_t spent_ = 0;
};

/// Some of a batch's groups, as columns.
struct Columns {
  Block* blocks;
  Range groups;  ///< Among the call's.
  const Aes& cipher;
  std::uint64_t first_tweak;
};
using ColumnUse = std::function<void(const Columns&)>;

class Expander {
 public:
  /// `hash_seed` is public, and gives each batch its own key for hashing.
  Expander(const Seeds& seeds, Block hash_seed);

  /// Fills a tile's rows, as `fold_leaves` does for each tree. `groups` count among the run's.
  /// The sender's `secret` says where `extra` is added, and it has no first leaf.
  void expand(std::size_t tree, Range groups, const Block* extra, const Block* secret, Row* rows,
              Block* sum);
  /// Hands on the columns of a tile, which holds these groups of the batch.
  void use_tile(const Batch& batch, Range groups, const Row* rows, const ColumnUse& use) const;

 private:
  std::vector<Aes> leaves_;
  Aes hash_keys_;
  std::vector<Row> streams_;
};

/// A batch's challenge as a weight for each group. The last is 1, so that the padding hides the
/// sum.
std::vector<Block> weights_for(const Batch& batch, const Bytes& challenge);
/// Adds a tile's weighted groups to each row's sum.
void add_weighted(const Row* rows, const std::vector<Block>& weights, Range groups,
                  std::vector<Block>& sums);
Digest digest_of_sums(const std::vector<Block>& sums);

/// A challenge, and the weighted choices with the digest of the weighted rows.
inline constexpr std::size_t kChallengeBytes = 32, kCheckBytes = 48;

/// Two tags of the sum of a group's hashed columns. The sender shows one, and the receiver the
/// other.
std::array<Block, 2> tags_of(const Columns& columns, std::size_t group);

}  // namespace dofsp::ot
