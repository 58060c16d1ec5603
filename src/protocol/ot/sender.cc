#include <deque>

#include "protocol/ot/extension.h"

namespace dofsp::ot {
namespace {

std::uint64_t bits_from(Block bits, std::size_t first) {
  return (first < 64 ? bits.low : bits.high) >> first % 64;
}

// `value` where a bit of `bits` is set, and otherwise zero.
Block if_set(Block bits, std::size_t bit, Block value) {
  return only_if((bits_from(bits, bit) & 1) != 0, value);
}

}  // namespace

Sender::Sender(Channel& channel, Stream& coins, std::size_t lag)
    : Sender(channel, coins, lag, learn_trees(channel, coins)) {}

Sender::Sender(Channel& channel, Stream& coins, std::size_t lag, const PuncturedTrees& trees)
    : channel_(channel),
      coins_(coins),
      lag_(lag),
      secret_(trees.secret),
      expander_(trees.seeds),
      tile_(kRows) {}

std::vector<Block> Sender::take_columns(const Batch& batch, const ColumnUse& use) {
  const Bytes message = channel_.receive(Kind::kColumns, batch.column_bytes());
  // It is drawn only now, so the columns cannot have been made to fit it.
  const Bytes seed = coins_.bits(8 * kChallengeBytes);
  channel_.send(Kind::kChallenge, seed);
  Challenge challenge(batch, seed);
  const auto* corrections = reinterpret_cast<const Block*>(message.data());
  Row unused;  // It would need each tree's first leaf.
  for (std::uint64_t at = 0; at < batch.groups(); at += kTileGroups) {
    const Range tile{at, std::min(at + kTileGroups, batch.groups())};
    for (std::size_t tree = 0; tree < kTrees; ++tree, corrections += tile.size())
      expander_.expand(tree, {batch.first + tile.begin, batch.first + tile.end}, corrections,
                       bits_from(secret_, tree * kTreeDepth) % kLeaves, &tile_[tree * kTreeDepth],
                       unused.data());
    challenge.take_tile(tile, tile_.data(), use);
  }
  return std::move(challenge.sums);
}

// Each row differs from the receiver's by its choices, where the secret has that row's bit.
void Sender::check(std::vector<Block> sums) {
  const Bytes answer = channel_.receive(Kind::kCheck, kCheckBytes);
  const Block chosen = values_in<Block>(answer).front();
  for (std::size_t row = 0; row < kRows; ++row) sums[row] ^= if_set(secret_, row, chosen);
  catch_unless(same_secret(view(digest_of_sums(sums)), answer.substr(sizeof chosen)),
               "the columns of a batch of OTs are not consistent", {channel_.other()});
}

void Sender::transfer(const std::vector<Block>& replies, const ColumnUse& use) {
  const std::vector<Batch> batches = batches_.next(replies.size());
  std::deque<std::vector<Block>> sums;
  for (std::size_t turn = 0; turn < batches.size() + lag_; ++turn) {
    if (turn >= lag_) {
      check(std::move(sums.front()));
      sums.pop_front();
      const Range used = batches[turn - lag_].used;
      channel_.send(Kind::kReply,
                    Bytes(bytes_in(std::span(replies).subspan(used.begin, used.size()))));
    }
    if (turn < batches.size()) sums.push_back(take_columns(batches[turn], use));
  }
}

// The receiver knows one of an OT's two hashes. The reply makes them differ by the sender's bit.
Bytes Sender::multiply(const Bytes& bits, std::uint64_t count) {
  std::vector<Block> replies = groups_of(bits, count), shares(replies.size());
  transfer(replies, [&](const Columns& columns) {
    const auto [first, end] = columns.groups;
    std::array<Block, 2> others;
    columns.hash.to_bits(columns.blocks, {}, columns.first, &shares[first], end - first);
    columns.hash.to_bits(columns.blocks, secret_, columns.first, others.data(), end - first);
    for (std::uint64_t group = first; group < end; ++group)
      replies[group] ^= shares[group] ^ others[group - first];
  });
  return bits_in(shares, count);
}

// A value's bits pick one hash of each of its OTs. The receiver has them all just if it chose
// alike.
std::vector<bool> Sender::differ(std::span<const Block> values) {
  std::vector<Block> shown(values.size()), kept(values.size());
  transfer(shown, [&](const Columns& columns) {
    for (std::size_t group = 0; group < columns.groups.size(); ++group) {
      const std::uint64_t index = columns.groups.begin + group;
      for (std::size_t bit = 0; bit < kRows; ++bit)
        columns.blocks[kRows * group + bit] ^= if_set(values[index], bit, secret_);
      const std::array<Block, 2> tags = tags_of(columns, group);
      shown[index] = tags[0];
      kept[index] = tags[1];
    }
  });
  const auto proofs =
      values_in<Block>(channel_.receive(Kind::kOutcomes, values.size() * sizeof(Block)));
  std::vector<bool> differs;
  for (std::size_t i = 0; i < values.size(); ++i) {
    differs.push_back(proofs[i] != kept[i]);
    catch_unless(!differs.back() || proofs[i] == Block(),
                 "a claim that a test found nothing is false", {channel_.other()});
  }
  return differs;
}

}  // namespace dofsp::ot
