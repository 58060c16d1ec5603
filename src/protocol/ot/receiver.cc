#include <deque>

#include "protocol/ot/extension.h"

namespace dofsp::ot {
namespace {

constexpr std::size_t kBatchRows = (Batch::kMostGroups + 1) / kTileGroups * kRows;

}  // namespace

Receiver::Receiver(Channel& channel, Stream& coins, std::size_t lag)
    : channel_(channel),
      coins_(coins),
      lag_(lag),
      expander_(grow_trees(channel, coins)),
      kept_(lag > Batch::kKept ? 0 : lag * kBatchRows),
      tile_(kRows) {}

void Receiver::expand_tile(const Batch& batch, Range tile, const std::vector<Block>& choices,
                           Row* rows, Bytes* message) {
  Row corrections;
  for (std::size_t tree = 0; tree < kTrees; ++tree) {
    expander_.expand(tree, {batch.first + tile.begin, batch.first + tile.end}, &choices[tile.begin],
                     0, rows + tree * kTreeDepth, corrections.data());
    if (message != nullptr) *message += bytes_in(std::span(corrections.data(), tile.size()));
  }
}

void Receiver::send_columns(const Batch& batch, const std::vector<Block>& choices, Row* kept) {
  Bytes message;
  message.reserve(batch.column_bytes());
  for (std::uint64_t at = 0; at < batch.groups(); at += kTileGroups) {
    expand_tile(batch, {at, std::min(at + kTileGroups, batch.groups())}, choices,
                kept != nullptr ? kept + at / kTileGroups * kRows : tile_.data(), &message);
  }
  channel_.send(Kind::kColumns, std::move(message));
}

void Receiver::answer_challenge(const Batch& batch, const std::vector<Block>& choices,
                                const Row* kept, const ColumnUse& use) {
  Challenge challenge(batch, channel_.receive(Kind::kChallenge, kChallengeBytes));
  for (std::uint64_t at = 0; at < batch.groups(); at += kTileGroups) {
    const Range tile{at, std::min(at + kTileGroups, batch.groups())};
    if (kept == nullptr) expand_tile(batch, tile, choices, tile_.data(), nullptr);
    challenge.take_tile(tile, kept != nullptr ? kept + at / kTileGroups * kRows : tile_.data(),
                        use);
  }
  const std::array chosen = {dot_blocks(choices.data(), challenge.weights.data(), choices.size())};
  channel_.send(Kind::kCheck, Bytes(bytes_in(chosen)).append(view(digest_of_sums(challenge.sums))));
}

// A batch's challenge is read `lag_` batches after it is sent, and its reply as long again
// after.
std::vector<Block> Receiver::transfer(std::span<const Block> choices, const ColumnUse& use) {
  const std::vector<Batch> batches = batches_.next(choices.size());
  std::deque<std::vector<Block>> padded;
  std::vector<Block> replies;
  replies.reserve(choices.size());
  channel_.begin_round();
  for (std::size_t turn = 0; turn < batches.size() + 2 * lag_; ++turn) {
    Row* tiles = kept_.size() == 0 ? nullptr : kept_.data() + turn % lag_ * kBatchRows;
    if (turn >= 2 * lag_) {
      const auto reply = values_in<Block>(
          channel_.receive(Kind::kReply, batches[turn - 2 * lag_].used.size() * sizeof(Block)));
      replies.insert(replies.end(), reply.begin(), reply.end());
    }
    if (turn >= lag_ && turn - lag_ < batches.size()) {
      answer_challenge(batches[turn - lag_], padded.front(), tiles, use);
      padded.pop_front();
    }
    if (turn >= batches.size()) continue;
    const Batch& batch = batches[turn];
    std::vector<Block>& own = padded.emplace_back(&choices[batch.used.begin],
                                                  &choices[batch.used.begin] + batch.used.size());
    while (own.size() < batch.groups()) own.push_back(coins_.block(128));
    send_columns(batch, own, tiles);
  }
  channel_.begin_round();
  return replies;
}

Bytes Receiver::multiply(const Bytes& bits, std::uint64_t count) {
  const std::vector<Block> choices = groups_of(bits, count);
  std::vector<Block> shares(choices.size());
  const std::vector<Block> replies = transfer(choices, [&](const Columns& columns) {
    columns.hash.to_bits(columns.blocks, {}, columns.first, &shares[columns.groups.begin],
                         columns.groups.size());
  });
  for (std::size_t i = 0; i < shares.size(); ++i)
    shares[i] ^= {replies[i].low & choices[i].low, replies[i].high & choices[i].high};
  return bits_in(shares, count);
}

std::vector<bool> Receiver::differ(std::span<const Block> values) {
  std::vector<std::array<Block, 2>> tags;
  const std::vector<Block> theirs = transfer(values, [&](const Columns& columns) {
    for (std::size_t group = 0; group < columns.groups.size(); ++group)
      tags.push_back(tags_of(columns, group));
  });
  // The sender could check guesses against a tag, so it gets one only where it has the same.
  std::vector<bool> differs;
  std::vector<Block> proofs;
  for (std::size_t i = 0; i < values.size(); ++i) {
    differs.push_back(tags[i][0] != theirs[i]);
    proofs.push_back(differs.back() ? Block() : tags[i][1]);
  }
  channel_.send(Kind::kOutcomes, Bytes(bytes_in(proofs)));
  return differs;
}

}  // namespace dofsp::ot
