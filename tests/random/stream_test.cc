#include <numeric>
#include <random>

#include "random/seeded_coins.h"
#include "random/sources.h"
#include "support/checks.h"

namespace dofsp::test {
namespace {

// Gives every 16-bit value once, in order.
class Counter final : public ByteStream {
 public:
  void skip(std::uint64_t bytes) override { position += bytes; }
  std::uint64_t position = 0;

 private:
  void apply(std::uint8_t* data, std::size_t size) override {
    for (std::size_t i = 0; i < size; ++i, ++position)
      data[i] ^= position / 2 >> (position % 2 * 8);
  }
};

TEST(Stream, KeyStreamIsAes256Ctr) {
  // AES-256 of the zero block under the zero key.
  EXPECT_EQ(to_hex(KeyStream(Key{}).bits(128)), "dc95c078a2408989ad48a21492842087");
}

TEST(Stream, SkipLandsWhereReadingWould) {
  const Bytes all = KeyStream(Key{1}).bits(8 * 9000);
  KeyStream stream(Key{1});
  EXPECT_EQ(stream.bits(24), all.substr(0, 3));
  stream.skip(8000);
  EXPECT_EQ(stream.bits(320), all.substr(8003, 40));
}

// With one lane, a stream is OpenSSL's alone.
TEST(Stream, WideKernelsMatchOpenSslBitForBit) {
  if (WideCtr::lanes_here() == 1) GTEST_SKIP() << "this processor has no wide AES";
  std::mt19937_64 random(1);
  for (unsigned lanes = 2; lanes <= WideCtr::lanes_here(); lanes *= 2) {
    // Each start is just short of a carry into a further byte of the counter.
    for (unsigned carry = 0; carry <= 56; carry += 8) {
      Key key{};
      for (std::uint8_t& byte : key) byte = static_cast<std::uint8_t>(random());
      KeyStream wide(key, lanes), plain(key, 1);
      std::uint64_t gap = carry == 0 ? 0 : (std::uint64_t{16} << carry) - 1000;
      for (int draw = 0; draw < 40; ++draw, gap = random() % 4 == 0 ? random() % 100 : 0) {
        if (gap > 0) wide.skip(gap), plain.skip(gap);
        const std::uint64_t bits = draw == 0 ? 40000 : random() % (draw % 3 == 0 ? 300 : 50000);
        Bytes ours(bytes_for(bits) + 1, '\0');
        for (char& byte : ours) byte = static_cast<char>(random());
        Bytes theirs = ours;
        wide.mask(raw(ours), bits);
        plain.mask(raw(theirs), bits);
        ASSERT_EQ(ours, theirs) << lanes << " lanes, carry " << carry << ", draw " << draw;
      }
    }
  }
}

TEST(Stream, SymbolsAreExactlyUniform) {
  for (const std::uint32_t q : {2, 3, 5, 131, 251}) {
    Counter counter;
    const Symbols symbols = counter.symbols(q, 65536 - 65536 % q);
    EXPECT_EQ(counter.position, 2U * 65536);
    std::vector<std::uint32_t> counts(q);
    for (std::size_t i = 0; i < symbols.size(); ++i) ++counts.at(symbols.at(i));
    EXPECT_THAT(counts, testing::Each(65536 / q));
  }
}

TEST(Stream, WideDrawsHaveNoModuloBias) {
  // Without rejection, every third value below 3 * 2^30 would come twice as often.
  KeyStream stream(Key{2});
  std::vector<std::uint32_t> picks(30000, 3U << 30);
  stream.choose(picks);
  const Symbols symbols = stream.symbols(3U << 30, picks.size());
  int thirds = 0, symbol_thirds = 0;
  for (std::size_t i = 0; i < picks.size(); ++i) {
    thirds += picks[i] % 3 == 0;
    symbol_thirds += symbols.at(i) % 3 == 0;
  }
  EXPECT_NEAR(thirds, 10000, 400);
  EXPECT_NEAR(symbol_thirds, 10000, 400);
}

TEST(Coins, StreamsDifferAndOthersSecretsAreOutOfReach) {
  SeededCoins coins(Key{1}, {{{Purpose::kLaneMask, 1}, Key{1}}});
  const Bytes first = coins.stream(Purpose::kSplit).bits(128);
  EXPECT_NE(first, coins.stream(Purpose::kSplit).bits(128));
  EXPECT_NE(first, coins.stream(Purpose::kSplit, 1).bits(128));
  EXPECT_NE(first, coins.stream(Purpose::kLaneMask, 1).bits(128));
  EXPECT_THROW(coins.stream(Purpose::kLaneMask, 2), std::logic_error);
  EXPECT_NE(system_key(), system_key());
}

}  // namespace
}  // namespace dofsp::test
