#pragma once

#include <span>
#include <vector>

#include "algebra/large_buffer.h"
#include "protocol/ot/batch.h"
#include "protocol/ot/expander.h"

/// Oblivious transfer in bulk: SoftSpokenOT (Roy, 2022) with k = 4 and both of its checks. The two
/// sides make the same calls in the same order, and all throw `ProtocolError`. docs/pair.md has
/// the equations.
namespace dofsp::ot {

class Receiver {
 public:
  /// Runs fresh base OTs. `lag` batches may wait for their challenge, at both sides alike.
  Receiver(Channel& channel, Stream& coins, std::size_t lag = Batch::kKept);

  /// A share of the AND of these bits and the sender's, at one OT each.
  Bytes multiply(const Bytes& bits, std::uint64_t count);
  /// Whether each value differs from the sender's, at 128 OTs each. Neither learns more.
  std::vector<bool> differ(std::span<const Block> values);

 private:
  /// Returns the sender's replies: a block for each group.
  std::vector<Block> transfer(std::span<const Block> choices, const ColumnUse& use);
  /// Appends the tile's corrections to `message`, if there is one.
  void expand_tile(const Batch& batch, Range tile, const std::vector<Block>& choices, Row* rows,
                   Bytes* message);
  /// `kept` is where the batch's rows stay meanwhile, or null.
  void send_columns(const Batch& batch, const std::vector<Block>& choices, Row* kept);
  void answer_challenge(const Batch& batch, const std::vector<Block>& choices, const Row* kept,
                        const ColumnUse& use);

  Channel& channel_;
  Stream& coins_;
  std::size_t lag_;
  Expander expander_;
  Batches batches_;
  LargeBuffer<Row> kept_;  // the rows of the batches in flight
  std::vector<Row> tile_;
};

class Sender {
 public:
  Sender(Channel& channel, Stream& coins, std::size_t lag = Batch::kKept);

  Bytes multiply(const Bytes& bits, std::uint64_t count);
  std::vector<bool> differ(std::span<const Block> values);

 private:
  Sender(Channel& channel, Stream& coins, std::size_t lag, const PuncturedTrees& trees);

  /// `use` fills in `replies`, which leave only once their batch has passed its check.
  void transfer(const std::vector<Block>& replies, const ColumnUse& use);
  /// Returns the weighted sum of each row.
  std::vector<Block> take_columns(const Batch& batch, const ColumnUse& use);
  void check(std::vector<Block> sums);

  Channel& channel_;
  Stream& coins_;
  std::size_t lag_;
  Block secret_;
  Expander expander_;
  Batches batches_;
  std::vector<Row> tile_;
};

/// Bits in whole groups.
inline std::vector<Block> groups_of(const Bytes& bits, std::uint64_t count) {
  std::vector<Block> groups(ceil_div(count, kRows));
  bits.copy(reinterpret_cast<char*>(groups.data()), bytes_for(count));
  return groups;
}

inline Bytes bits_in(const std::vector<Block>& groups, std::uint64_t count) {
  Bytes bits(bytes_in(groups).substr(0, bytes_for(count)));
  clear_tail(raw(bits), count);
  return bits;
}

}  // namespace dofsp::ot
