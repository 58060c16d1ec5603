#pragma once

#include <functional>
#include <vector>

#include "problem/levels.h"
#include "protocol/ot/column_hash.h"
#include "protocol/ot/matrix.h"
#include "random/crypto.h"
#include "random/sources.h"

/// What the two sides of the extension do alike.
namespace dofsp::ot {

/// OTs that are sent and checked together.
struct Batch {
  /// With the group that pads the check, a batch is 16 tiles.
  static constexpr std::size_t kMostGroups = 16 * kTileGroups - 1;
  /// The receiver keeps the rows of so many, at 2 MiB each. With more in flight, it expands each
  /// again when its challenge comes.
  static constexpr std::size_t kKept = 8;

  Range used;           ///< Which of the call's groups it has.
  std::uint64_t first;  ///< Where they start among the run's, which sets counters and tweaks.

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
  const ColumnHash& hash;
  std::uint64_t first;  ///< The number of the first OT, among the run's.
};
using ColumnUse = std::function<void(const Columns&)>;

/// What the sender's challenge settles for a batch.
class Challenge {
 public:
  Challenge(const Batch& batch, const Bytes& seed);

  /// Adds a tile's weighted groups to each row's sum, and hands on its columns. It holds these
  /// groups of the batch.
  void take_tile(Range groups, const Row* rows, const ColumnUse& use);

  /// One for each group. The last is 1, so that the padding hides the sum.
  std::vector<Block> weights;
  std::vector<Block> sums = std::vector<Block>(kRows);

 private:
  Challenge(const Batch& batch, KeyStream coins);

  Batch batch_;
  ColumnHash hash_;
};

Digest digest_of_sums(const std::vector<Block>& sums);

/// A challenge, and the weighted choices with the digest of the weighted rows.
inline constexpr std::size_t kChallengeBytes = 32, kCheckBytes = 48;

/// Two tags of the sum of a group's hashed columns. The sender shows one, and the receiver the
/// other.
std::array<Block, 2> tags_of(const Columns& columns, std::size_t group);

}  // namespace dofsp::ot
