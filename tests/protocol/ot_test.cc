#include <set>

#include "algebra/bit_kernels.h"
#include "local/conference.h"
#include "protocol/ot/base.h"
#include "protocol/ot/extension.h"
#include "random/sources.h"
#include "support/checks.h"
#include "support/tampering.h"

namespace dofsp::test {
namespace {

KeyStream ot_coins(std::uint64_t seed) { return KeyStream(Hasher("ot test").add(seed).finish()); }

// Node 0 receives and node 1 sends.
struct Transfers {
  std::vector<std::uint64_t> counts;
  std::uint64_t seed = 0;
  std::array<Tampering::Change, 2> changes{[](NodeId, Message&) { return true; },
                                           [](NodeId, Message&) { return true; }};
  bool zero_choices = false;

  std::array<std::vector<Message>, 2> sent{};
  std::array<std::string, 2> errors{};
  std::array<Bytes, 2> inputs{}, shares{};

  Transfers& run() {
    const Tap tap = [&](NodeId from, NodeId, const Message& message) {
      sent[from].push_back(message);
    };
    confer(std::array<NodeId, 2>{0, 1}, 2, tap, {}, [&](NodeId self, Peers& honest) {
      Tampering peers(honest, changes[self]);
      Channel channel(peers, 1 - self);
      KeyStream coins = ot_coins(2 * seed + self);
      const auto multiply_all = [&](auto side) {
        for (const std::uint64_t count : counts) {
          const Bytes bits =
              zero_choices && self == 0 ? Bytes(bytes_for(count), '\0') : coins.bits(count);
          inputs[self] += bits;
          shares[self] += side.multiply(bits, count);
        }
      };
      errors[self] = error_of<ProtocolError>([&] {
        self == 0 ? multiply_all(ot::Receiver(channel, coins))
                  : multiply_all(ot::Sender(channel, coins));
      });
    });
    return *this;
  }

  [[nodiscard]] bool is_right() const {
    Bytes product = inputs[0], sum = shares[0];
    if (sum.size() != product.size() || shares[1].size() != product.size()) return false;
    and_bytes(raw(product), raw(product), raw(inputs[1]), product.size());
    xor_bytes(raw(sum), raw(sum), raw(shares[1]), sum.size());
    return sum == product;
  }

  [[nodiscard]] std::ptrdiff_t replies() const {
    return std::ranges::count(sent[1], Kind::kReply, &Message::kind);
  }
};

Tampering::Change on(Kind kind, int which, const std::function<void(Bytes&)>& spoil) {
  return [=, seen = 0](NodeId, Message& message) mutable {
    if (message.kind == kind && seen++ == which) spoil(message.body);
    return true;
  };
}

constexpr std::uint64_t kBatchTransfers = 128 * ot::Batch::kMostGroups;

TEST(Ot, MultipliesAcrossGroupsTilesAndBatches) {
  EXPECT_TRUE((Transfers{{1, 127, 128, 129, 256, 8063, 8064, 8065, 8192, kBatchTransfers,
                          kBatchTransfers + 1, 17 * kBatchTransfers + 5, 3}}
                   .run()
                   .is_right()));
}

TEST(Ot, TellsBothWhichValuesDiffer) {
  std::array<std::vector<bool>, 2> found;
  std::vector<bool> expected;
  for (int i = 0; i < 257; ++i) expected.push_back(i % 2 == 1);
  confer(
      std::array<NodeId, 2>{0, 1}, 2, [](NodeId, NodeId, const Message&) {}, {},
      [&](NodeId self, Peers& peers) {
        Channel channel(peers, 1 - self);
        KeyStream coins = ot_coins(self);
        std::vector<Block> values = values_in<Block>(ot_coins(9).bits(128 * expected.size()));
        for (std::size_t bit = 0; bit < 128 && self == 1; ++bit)
          reinterpret_cast<std::uint8_t*>(&values[2 * bit + 1])[bit / 8] ^= 1 << bit % 8;
        found[self] = self == 0 ? ot::Receiver(channel, coins).differ(values)
                                : ot::Sender(channel, coins).differ(values);
      });
  EXPECT_EQ(found[0], expected);
  EXPECT_EQ(found[1], expected);
}

// One OT chooses 0 in half of the trees and 1 in the rest, which would probe the sender's secret.
TEST(Ot, InconsistentColumnsAreCaughtBeforeTheSenderAnswers) {
  for (const int batch : {0, 1, 9}) {
    Transfers run{{10 * kBatchTransfers}};
    run.changes[0] = on(Kind::kColumns, batch, [](Bytes& columns) {
      for (std::size_t tree = 0; tree < ot::kTrees; tree += 2)
        columns[tree * ot::kTileGroups * sizeof(Block) + 77] ^= 4;
    });
    EXPECT_THAT(run.run().errors[1], HasSubstr("not consistent"));
    EXPECT_EQ(run.replies(), batch);
  }
}

// It passes only on a right guess at four bits of the secret, and then changes nothing.
TEST(Ot, OneInconsistentTreeIsCaughtFifteenTimesInSixteen) {
  int caught = 0;
  for (std::uint64_t seed = 0; seed < 32; ++seed) {
    Transfers run{{100}, seed};
    run.changes[0] =
        on(Kind::kColumns, 0, [&](Bytes& columns) { columns[seed * 2 * sizeof(Block)] ^= 1; });
    caught += run.run().replies() == 0;
    EXPECT_TRUE(run.replies() == 0 || run.is_right());
  }
  EXPECT_GE(caught, 26);
}

TEST(Ot, ABadSeedTreeIsCaughtBeforeTheSenderAnswers) {
  // Both sums of each of a tree's levels, its witnesses, and the commitment.
  for (const std::size_t at :
       {0UL, 32UL, 64UL, 96UL, 128UL, 160 * 31UL + 96, ot::kTreeBytes - 32}) {
    Transfers run{{100}};
    run.changes[0] = on(Kind::kSeedTrees, 0, [&](Bytes& trees) {
      trees[at] ^= 1;
      trees[at + 16] ^= 1;
    });
    EXPECT_THAT(run.run().errors[1], HasSubstr("seed trees")) << at;
    EXPECT_EQ(run.sent[1].back().kind, Kind::kBaseTransfer);
  }
}

TEST(Ot, EveryStepOfTheBaseTransfersIsChecked) {
  for (const auto& [sender, which] : {std::pair{0, 0}, {1, 0}, {0, 1}, {1, 1}, {0, 2}}) {
    for (const bool at_end : {false, true}) {
      Transfers run{{100}};
      run.changes[sender] = on(Kind::kBaseTransfer, which,
                               [&](Bytes& body) { (at_end ? body.back() : body[3]) ^= 1; });
      run.run();
      EXPECT_THAT(run.errors[0] + run.errors[1], HasSubstr("base OT")) << sender << which;
      EXPECT_EQ(run.replies(), 0);
    }
  }
}

TEST(Ot, TheChallengeFollowsTheColumnsAndTheCheckHidesTheChoices) {
  Transfers withheld{{100}};
  withheld.changes[0] = [](NodeId, Message& message) { return message.kind != Kind::kColumns; };
  EXPECT_EQ(std::ranges::count(withheld.run().sent[1], Kind::kChallenge, &Message::kind), 0);
  // Unpadded, the weighted sum of choices that are all 0 would be 0.
  Transfers run{.counts = {128, 128, 128}, .zero_choices = true};
  std::set<Bytes> sums = {Bytes(16, '\0')};
  for (const Message& message : run.run().sent[0]) {
    if (message.kind == Kind::kCheck) sums.insert(message.body.substr(0, 16));
  }
  EXPECT_EQ(sums.size(), 4U);
}

// With equal choices, an OT that served twice would show as two equal blocks of corrections.
TEST(Ot, NoTransferServesTwice) {
  std::set<std::pair<std::uint64_t, std::uint64_t>> seen;
  for (const std::uint64_t seed : {1, 2}) {
    Transfers run{
        .counts = {128, 128, 300, kBatchTransfers + 500, 128}, .seed = seed, .zero_choices = true};
    for (const Message& message : run.run().sent[0]) {
      for (const Block block :
           message.kind == Kind::kColumns ? values_in<Block>(message.body) : std::vector<Block>())
        ASSERT_TRUE(seen.emplace(block.low, block.high).second);
    }
  }
  EXPECT_GT(seen.size(), 2 * 32 * ot::Batch::kMostGroups);
  Transfers replayed{{128, 128}};
  replayed.changes[0] = [first = Bytes()](NodeId, Message& message) mutable {
    if (message.kind == Kind::kColumns) message.body = first = first.empty() ? message.body : first;
    return true;
  };
  EXPECT_THAT(replayed.run().errors[1], HasSubstr("not consistent"));
}

// With equal columns, so would a tweak. They go through the code that both sides use.
TEST(Ot, NoTweakServesTwice) {
  ot::Expander expander(ot::Seeds(ot::kTrees * ot::kLeaves), {1, 2});
  const std::vector<ot::Row> zeros(ot::kRows);
  ot::Batches batches;
  std::set<std::uint64_t> tweaks, hashes;
  std::uint64_t groups = 0;
  for (const std::uint64_t call : {1UL, 2UL, 65UL, ot::Batch::kMostGroups + 3, 1UL}) {
    for (const ot::Batch& batch : batches.next(call)) {
      for (std::uint64_t at = 0; at < batch.groups(); at += ot::kTileGroups) {
        expander.use_tile(
            batch, {at, at + ot::kTileGroups}, zeros.data(), [&](const ot::Columns& columns) {
              columns.cipher.hash(columns.blocks, columns.first_tweak, 128 * columns.groups.size());
              for (std::uint64_t i = 0; i < 128 * columns.groups.size(); ++i) {
                tweaks.insert(columns.first_tweak + i);
                hashes.insert(columns.blocks[i].low);
              }
            });
      }
    }
    groups += call;
  }
  EXPECT_EQ(tweaks.size(), 128 * groups);
  EXPECT_EQ(hashes.size(), 128 * groups);
}

TEST(Ot, TheTunedAesIsOpenSslsBitForBit) {
  KeyStream coins = ot_coins(0);
  for (const std::size_t count : {1, 15, 16, 17, 64, 100}) {
    const Block key = coins.block(128), offset = coins.block(128);
    const std::uint64_t first = 0xFFFFFFF7 + count;
    const std::vector<Block> blocks = values_in<Block>(coins.bits(128 * 256));
    const auto results = [&](const ot::Aes& aes) {
      std::vector<Block> all = blocks;
      aes.encrypt(all.data(), count);
      aes.count_from(first, &all[100], count);
      aes.hash_to_bits(blocks.data(), offset, first, &all[250], 2);
      return all;
    };
    EXPECT_EQ(results(ot::Aes(key)), results(ot::Aes(key, true)));
  }
}

TEST(Ot, TheMatrixKernelsMatchTheirDefinitions) {
  KeyStream coins = ot_coins(1);
  std::vector<ot::Row> rows(ot::kRows), folded(ot::kTreeDepth + 1);
  for (ot::Row& row : rows)
    coins.mask(reinterpret_cast<std::uint8_t*>(row.data()), 128 * row.size());
  for (const auto transpose : {ot::transpose, ot::transpose_portably}) {
    std::vector<Block> columns(256);
    transpose(rows.data(), 6, columns.data());
    for (std::size_t bit = 0; bit < 128 * 256; ++bit) {
      ASSERT_EQ(bit_at(reinterpret_cast<std::uint8_t*>(columns.data()), bit),
                bit_at(reinterpret_cast<std::uint8_t*>(&rows[bit % 128][6]), bit / 128));
    }
  }
  for (const auto fold : {ot::fold_leaves, ot::fold_leaves_portably}) {
    fold(rows.data(), rows[99].data(), 0b0110, folded.data(), folded.back().data(), 6);
    for (std::size_t bit = 0; bit <= ot::kTreeDepth; ++bit) {
      for (std::size_t group = 0; group < 6; ++group) {
        Block sum = (0b10110 >> bit & 1) != 0 ? rows[99][group] : Block();
        for (std::size_t leaf = 0; leaf < ot::kLeaves; ++leaf)
          sum ^= ((leaf | 16) >> bit & 1) != 0 ? rows[leaf][group] : Block();
        ASSERT_EQ(folded[bit][group], sum);
      }
    }
  }
}

}  // namespace
}  // namespace dofsp::test
