#include <hwy/targets.h>

#include <cstring>

#include "algebra/bit_kernels.h"
#include "algebra/prefix_hash.h"
#include "algebra/symbols.h"
#include "algebra/x86.h"
#include "problem/ranking.h"
#include "support/checks.h"
#include "support/jobs.h"

namespace dofsp::test {
namespace {

using Buffer = std::vector<std::uint8_t>;

class Kernels : public testing::TestWithParam<std::int64_t> {
 protected:
  void SetUp() override {
    // A real processor has the lesser targets too, and Highway's own library may need one of them.
    hwy::SetSupportedTargetsForTest(hwy::SupportedTargets() & ~(GetParam() - 1));
#ifdef __x86_64__
    has_wide_instructions() = false;
#endif
  }
  void TearDown() override {
    hwy::SetSupportedTargetsForTest(0);
#ifdef __x86_64__
    has_wide_instructions() = had_wide_;
#endif
  }

  Buffer noise(std::size_t size) {
    Buffer bytes(size);
    for (auto& byte : bytes) byte = random_();
    return bytes;
  }

  Random random_{7};
#ifdef __x86_64__
  const bool had_wide_ = has_wide_instructions();
#endif
};

TEST_P(Kernels, PackingMatchesPlainCode) {
  for (std::size_t size = 0; size < 300; ++size) {
    Buffer mask = noise(size), packed = noise(bytes_for(size)), plain(bytes_for(size));
    for (std::size_t i = 0; i < size; ++i) {
      if (random_() % 2 == 0) mask[i] = 0;
      plain[i / 8] |= (mask[i] != 0) << i % 8;
    }
    pack_bytes(packed.data(), mask.data(), size);
    ASSERT_EQ(packed, plain) << size;
  }
}

TEST_P(Kernels, BitLoopsMatchPlainCode) {
  for (std::size_t size = 0; size < 200; ++size) {
    const Buffer a = noise(size), b = noise(size), c = noise(size);
    Buffer anded(size), xored(size), fused = c;
    and_bytes(anded.data(), a.data(), b.data(), size);
    xor_bytes(xored.data(), a.data(), b.data(), size);
    const Buffer d0 = noise(size), d1 = noise(size), e0 = noise(size), e1 = noise(size);
    const bool first = size % 3 == 0;
    finish_gate(fused.data(),
                {a.data(), b.data(), {d0.data(), d1.data()}, {e0.data(), e1.data()}, first}, size);
    std::uint64_t ones = 0;
    for (std::size_t i = 0; i < size; ++i) {
      ASSERT_EQ(anded[i], a[i] & b[i]);
      ASSERT_EQ(xored[i], a[i] ^ b[i]);
      const int d = d0[i] ^ d1[i], e = e0[i] ^ e1[i];
      ASSERT_EQ(fused[i], c[i] ^ (d & b[i]) ^ (e & a[i]) ^ (first ? d & e : 0));
      ones += std::popcount(a[i]);
    }
    ASSERT_EQ(count_ones(a.data(), size), ones);
  }
}

TEST_P(Kernels, CopyBitsMatchesPlainCode) {
  for (int trial = 0; trial < 500; ++trial) {
    const std::uint64_t first = random_() % 24, bits = between(random_, 1, 1200);
    const Buffer in = noise(bytes_for(first + bits));
    Buffer out = noise(bytes_for(bits));
    copy_bits(out.data(), in.data(), first, bits);
    for (std::uint64_t i = 0; i < 8 * out.size(); ++i) {
      ASSERT_EQ(bit_at(out.data(), i), i < bits && bit_at(in.data(), first + i));
    }
  }
}

TEST_P(Kernels, FieldProductMatchesPlainCode) {
  EXPECT_EQ(multiply({0, 1ULL << 63}, {2, 0}), (Block{0x87, 0}));
  for (int trial = 0; trial < 200; ++trial) {
    const Block a{random_(), random_()}, b{random_(), random_()};
    ASSERT_EQ(multiply(a, b), multiply_bitwise(a, b, 128));
  }
}

TEST_P(Kernels, PrefixHashIsHornersRuleAcrossWindows) {
  const Block key{random_(), random_()};
  const auto horner = [&](Block state, const Buffer& data, std::uint64_t bits) {
    for (std::uint64_t at = 0; at < bits; at += 128) {
      Block block;
      for (std::uint64_t i = 0; i < 128 && at + i < bits; ++i) {
        (i < 64 ? block.low : block.high) |= std::uint64_t{bit_at(data.data(), at + i)} << (i % 64);
      }
      state = multiply_bitwise(state, key, 128) ^ block;
    }
    return state;
  };
  PrefixHash hash(key, 70001);
  Block carried;
  for (const std::uint64_t size : {70001, 32768, 5}) {
    const Buffer window = noise(bytes_for(size));
    hash.extend(window.data(), size / 2);
    hash.extend(window.data(), size);
    for (const std::uint64_t bits : {1, 5, 127, 128, 129, 700, 32767, 32768, 32769, 70001}) {
      if (bits > size) break;
      ASSERT_EQ(hash.prefix(window.data(), bits), horner(carried, window, bits)) << bits;
    }
    std::vector<std::uint64_t> ends;
    for (std::uint64_t end = 0; end <= size; end += 1 + random_() % 9000) ends.push_back(end);
    ends.insert(ends.end(), {size, size, size - 1, size / 2});
    const std::vector<Block> hashes = hash.prefixes(window.data(), ends);
    for (std::size_t i = 0; i < ends.size(); ++i)
      ASSERT_EQ(hashes[i], horner(carried, window, ends[i])) << ends[i];
    hash.next_window(window.data(), size);
    carried = horner(carried, window, size);
  }
}

TEST_P(Kernels, SymbolLoopsMatchPlainCode) {
  for (const std::uint32_t q :
       {2U, 3U, 5U, 13U, 31U, 61U, 127U, 251U, 257U, 65521U, 65537U, 2147483659U}) {
    for (const std::size_t size : {0, 1, 7, 8, 9, 63, 64, 65, 127, 128, 129, 333}) {
      Symbols a(q, size), pad(q, size);
      const Buffer bits = noise(bytes_for(size));
      std::uint64_t dot = 0;
      for (std::size_t i = 0; i < size; ++i) {
        a.set(i, random_() % 3 == 0 ? q - 1 : random_() % q);
        pad.set(i, random_() % 3 == 0 ? q - 1 : random_() % q);
        dot += std::uint64_t{a.at(i)} * bit_at(bits.data(), i);
      }
      ASSERT_EQ(a.dot(bits.data()), dot % q);
      Symbols hopped = a, added = a;
      hopped.keep_and_add(bits.data(), pad);
      added.add(bits.data());
      const Bytes packed = a.pack();
      ASSERT_EQ(packed.size(), bytes_for(size * symbol_bits(q)));
      const Symbols back = Symbols::unpack(q, size, packed).value();
      for (std::size_t i = 0; i < size; ++i) {
        const std::uint64_t bit = bit_at(bits.data(), i);
        ASSERT_EQ(hopped.at(i), (a.at(i) * bit + pad.at(i)) % q);
        ASSERT_EQ(added.at(i), (a.at(i) + bit) % q);
        ASSERT_EQ(back.at(i), a.at(i));
      }
      EXPECT_FALSE(Symbols::unpack(q, size, packed + '\0'));
      if (q == 2 || size == 0) continue;
      a.set(random_() % size, q);
      EXPECT_FALSE(Symbols::unpack(q, size, a.pack()));
    }
  }
}

TEST_P(Kernels, RankingSortsOnEveryProcessor) {
  LargeBuffer<SortEntry> entries(1000);
  for (std::uint64_t item = 0; item < 1000; ++item) entries[item] = {item, 99 - item % 100};
  const Ranking ranking(std::move(entries), 1000, Goal::kMinimize, {});
  for (std::uint64_t rank = 0; rank < 1000; ++rank)
    ASSERT_EQ(ranking.item_at(rank), 99 - rank / 10 + rank % 10 * 100);
}

INSTANTIATE_TEST_SUITE_P(Targets, Kernels, testing::ValuesIn(hwy::SupportedAndGeneratedTargets()),
                         [](const auto& target) { return hwy::TargetName(target.param); });

TEST(Fields, NarrowFieldsHaveNoZeroDivisors) {
  for (unsigned bits = 1; bits <= 4; ++bits) {
    for (std::uint64_t a = 1; a < 1U << bits; ++a) {
      std::uint64_t seen = 0;
      for (std::uint64_t b = 0; b < 1U << bits; ++b)
        seen |= 1ULL << multiply_bitwise({a, 0}, {b, 0}, bits).low;
      EXPECT_EQ(seen, (1ULL << (1U << bits)) - 1);
    }
  }
}

TEST(Fields, PrimeAboveIsTheLeastPrime) {
  EXPECT_EQ(prime_above(0), 2U);
  EXPECT_EQ(prime_above(1), 2U);
  EXPECT_EQ(prime_above(3), 5U);
  EXPECT_EQ(prime_above(23), 29U);
  EXPECT_EQ(prime_above(1ULL << 31), 2147483659U);
}

TEST(Gf128, TheLoopsMatchTheBitwiseProduct) {
  std::mt19937_64 random(3);
  for (const std::size_t count : {0, 1, 2, 3, 8, 33}) {
    std::vector<Block> a(count), b(count);
    for (std::size_t i = 0; i < count; ++i) a[i] = {random(), random()}, b[i] = {random(), ~0ULL};
    const Block factor{random(), random()};
    std::vector<Block> products = a, sums = a;
    multiply_each(products.data(), b.data(), count);
    add_multiples(sums.data(), factor, b.data(), count);
    for (std::size_t i = 0; i < count; ++i) {
      EXPECT_EQ(products[i], multiply_bitwise(a[i], b[i], 128));
      EXPECT_EQ(sums[i], a[i] ^ multiply_bitwise(factor, b[i], 128));
      EXPECT_EQ(times_x(b[i]), multiply_bitwise(b[i], {2, 0}, 128));
    }
    EXPECT_EQ(dot_blocks(a.data(), b.data(), count),
              dot_bitwise(reinterpret_cast<std::uint8_t*>(a.data()), b.data(), count));
    EXPECT_EQ(multiply(factor, inverse(factor)), (Block{1, 0}));
  }
}

}  // namespace
}  // namespace dofsp::test
