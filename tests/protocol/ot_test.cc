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
  std::size_t lag = ot::Batch::kKept;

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
        self == 0 ? multiply_all(ot::Receiver(channel, coins, lag))
                  : multiply_all(ot::Sender(channel, coins, lag));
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

TEST(Ot, RowsThatAreExpandedAgainAreThoseThatWereSent) {
  Transfers kept{{5, 11 * kBatchTransfers + 129}}, again = kept;
  again.lag = ot::Batch::kKept + 1;
  EXPECT_TRUE(again.run().is_right());
  EXPECT_EQ(again.shares, kept.run().shares);
}

TEST(Ot, TellsBothWhichValuesDiffer) {
  std::array<std::vector<bool>, 2> found;
  std::vector<bool> expected(257);
  for (std::size_t i = 1; i < expected.size(); i += 2) expected[i] = true;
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

// With equal columns and challenges, so would a tweak. They go through the code that both sides
// use.
TEST(Ot, NoTweakServesTwice) {
  const std::vector<ot::Row> zeros(ot::kRows);
  ot::Batches batches;
  std::set<std::uint64_t> hashes;
  std::uint64_t groups = 0;
  for (const std::uint64_t call : {1UL, 2UL, 65UL, ot::Batch::kMostGroups + 3, 1UL}) {
    for (const ot::Batch& batch : batches.next(call)) {
      ot::Challenge challenge(batch, Bytes(ot::kChallengeBytes, 'c'));
      for (std::uint64_t at = 0; at < batch.groups(); at += ot::kTileGroups) {
        challenge.take_tile({at, std::min(at + ot::kTileGroups, batch.groups())}, zeros.data(),
                            [&](const ot::Columns& columns) {
                              const std::size_t count = 128 * columns.groups.size();
                              columns.hash.apply(columns.blocks, columns.first, count);
                              for (std::size_t i = 0; i < count; ++i)
                                hashes.insert(columns.blocks[i].low);
                            });
      }
    }
    groups += call;
  }
  EXPECT_EQ(hashes.size(), 128 * groups);
}

TEST(Ot, EveryChallengeIsFresh) {
  std::set<Bytes> challenges;
  for (const std::uint64_t seed : {1, 2}) {
    Transfers run{{128, kBatchTransfers + 1}, seed};
    for (const Message& message : run.run().sent[1]) {
      if (message.kind == Kind::kChallenge) challenges.insert(message.body);
    }
  }
  EXPECT_EQ(challenges.size(), 6U);
}

// A challenge of its own making, opened to fit, would let the receiver read the secret off the
// answers.
TEST(Ot, ABaseChallengeThatFitsOnlyItsOwnOpeningIsCaught) {
  const std::vector<Key> junk = values_in<Key>(ot_coins(7).bits(512 * ot::kBaseTransfers));
  std::vector<Key> challenges(ot::kBaseTransfers);
  for (std::size_t i = 0; i < junk.size(); ++i)
    xor_bytes(challenges[i / 2].data(), challenges[i / 2].data(),
              Hasher("dofsp base ot check").add(view(junk[i])).finish().data(), sizeof(Key));
  std::string error;
  confer(
      std::array<NodeId, 2>{0, 1}, 2, [](NodeId, NodeId, const Message&) {}, {},
      [&](NodeId self, Peers& honest) {
        Tampering peers(honest, [&, sent = 0](NodeId, Message& message) mutable {
          if (self == 0 && ++sent == 2) {
            message.body = bytes_in(challenges);
            honest.send(1, message);
            message = {message.kind, {}, message.step + 1, 0, Bytes(bytes_in(junk))};
          }
          return true;
        });
        Channel channel(peers, 1 - self);
        KeyStream coins = ot_coins(self);
        if (self == 0) {
          error_of<ProtocolError>([&] { ot::send_base(channel, coins); });
        } else {
          error = error_of<ProtocolError>(
              [&] { ot::receive_base(channel, coins, coins.bits(ot::kBaseTransfers)); });
        }
      });
  EXPECT_EQ(error, "the base OTs fail their check");
}

// Runs a check on the tuned kernels, where the processor has them, and on their portable twins.
void with_each_kernel(const std::function<void()>& check) {
  check();
#ifdef __x86_64__
  const bool had = std::exchange(has_wide_instructions(), false);
  check();
  has_wide_instructions() = had;
#endif
}

Block encrypted(Block key, Block block) {
  ot::Aes(key).encrypt(&block, 1);
  return block;
}

TEST(Ot, TheHashIsItsDefinition) {
  // FIPS 197, appendix C.1
  EXPECT_EQ(
      encrypted({0x0706050403020100, 0x0F0E0D0C0B0A0908}, {0x7766554433221100, 0xFFEEDDCCBBAA9988}),
      Block({0x30047B6AD8E0C469, 0x5AC5B47080B7CDD8}));
  with_each_kernel([] {
    KeyStream coins = ot_coins(0);
    const Block key = coins.block(128), slope = coins.block(128), offset = coins.block(128);
    const std::uint64_t first = 0x1FFFFFF00;
    std::vector<Block> columns = values_in<Block>(coins.bits(128 * 256)), bits(2), hashed = columns;
    const ot::ColumnHash hash(key, slope);
    hash.to_bits(columns.data(), offset, first, bits.data(), 2);
    for (Block& each : hashed) each ^= offset;
    hash.apply(hashed.data(), first, 256);
    for (std::size_t i = 0; i < 256; ++i) {
      const Block y = columns[i] ^ offset ^ multiply(slope, {first + i, 0});
      ASSERT_EQ(hashed[i], encrypted(key, y) ^ y);
      ASSERT_EQ(bit_at(reinterpret_cast<std::uint8_t*>(bits.data()), i),
                bit_at(reinterpret_cast<std::uint8_t*>(&hashed[i]), i % 128));
    }
  });
}

TEST(Ot, TheRowsAreTheirDefinition) {
  with_each_kernel([] {
    const ot::Seeds seeds = values_in<Block>(ot_coins(2).bits(128 * 2 * ot::kLeaves));
    const std::vector<Block> extra = values_in<Block>(ot_coins(3).bits(128 * 12));
    const std::uint64_t first = 0xFFFFFFFD;
    std::vector<ot::Row> rows(ot::kTreeDepth + 1);
    ot::Expander(seeds).expand(1, {first, first + 12}, extra.data(), 0b0110, rows.data(),
                               rows.back().data());
    for (std::size_t bit = 0; bit <= ot::kTreeDepth; ++bit) {
      for (std::size_t group = 0; group < 12; ++group) {
        Block sum = (0b10110 >> bit & 1) != 0 ? extra[group] : Block();
        for (std::size_t leaf = ot::kLeaves; leaf < 2 * ot::kLeaves; ++leaf)
          sum ^= (leaf >> bit & 1) != 0 ? encrypted(seeds[leaf], {first + group, 0}) : Block();
        ASSERT_EQ(rows[bit][group], sum);
      }
    }
  });
}

TEST(Ot, TheColumnsAreTheRowsTransposed) {
  KeyStream coins = ot_coins(1);
  std::vector<ot::Row> rows(ot::kRows);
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
}

}  // namespace
}  // namespace dofsp::test
