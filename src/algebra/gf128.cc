#include "algebra/gf128.h"

#include "algebra/gf128_wide.h"

#include <sys/auxv.h>

#include <array>
#include <cstring>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "algebra/gf128.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace dofsp::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

#if HWY_TARGET == HWY_SCALAR

Block Dot(const uint8_t* data, const Block* factors, size_t count) {
  return dot_bitwise(data, factors, count);
}

#else

template <class D>
HWY_INLINE void FoldInto(D d, hn::Vec<D> v, uint64_t* pair) {
  HWY_ALIGN uint64_t lanes[hn::MaxLanes(D())];
  hn::Store(v, d, lanes);
  for (size_t i = 0; i < hn::Lanes(d); ++i) pair[i % 2] ^= lanes[i];
}

// Adds the unreduced products of whole vectors from block `i` on, and returns where it stopped.
template <class D>
HWY_INLINE size_t Accumulate(D d, const uint8_t* data, const Block* factors, size_t i, size_t count,
                             uint64_t* wide) {
  const hn::Repartition<uint8_t, D> d8;
  const auto* factor_bytes = reinterpret_cast<const uint8_t*>(factors);
  const size_t step = hn::Lanes(d) / 2;
  if (i + step > count) return i;
  auto low = hn::Zero(d);
  auto middle = low;
  auto high = low;
  for (; i + step <= count; i += step) {
    const auto a = hn::BitCast(d, hn::LoadU(d8, data + 16 * i));
    const auto b = hn::BitCast(d, hn::LoadU(d8, factor_bytes + 16 * i));
    low = hn::Xor(low, hn::CLMulLower(a, b));
    high = hn::Xor(high, hn::CLMulUpper(a, b));
    middle =
        hn::Xor(middle, hn::CLMulLower(hn::Xor(a, hn::Shuffle01(a)), hn::Xor(b, hn::Shuffle01(b))));
  }
  middle = hn::Xor(middle, hn::Xor(low, high));  // Karatsuba's
  FoldInto(d, low, wide);
  FoldInto(d, middle, wide + 1);
  FoldInto(d, high, wide + 2);
  return i;
}

Block Dot(const uint8_t* data, const Block* factors, size_t count) {
  uint64_t wide[4] = {};
  const size_t done = Accumulate(hn::ScalableTag<uint64_t>(), data, factors, 0, count, wide);
  Accumulate(hn::FixedTag<uint64_t, 2>(), data, factors, done, count, wide);
  for (size_t word = 3; word >= 2; --word) {
    const uint64_t top = wide[word];
    wide[word - 2] ^= top ^ (top << 1) ^ (top << 2) ^ (top << 7);
    wide[word - 1] ^= (top >> 63) ^ (top >> 62) ^ (top >> 57);
  }
  return {wide[0], wide[1]};
}

#endif

}  // namespace dofsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace dofsp {

HWY_EXPORT(Dot);

Block dot_blocks(const std::uint8_t* data, const Block* factors, std::size_t count) {
#ifdef __aarch64__
  // Highway takes this instruction for granted, and processors such as a Raspberry Pi 4's lack it.
  static const bool has_pmull = (getauxval(AT_HWCAP) & HWCAP_PMULL) != 0;
  if (!has_pmull) return dot_bitwise(data, factors, count);
#endif
  Block sum;
  // Where Highway has four blocks an instruction, it wins on long vectors.
  static const bool has_fours = (hwy::SupportedTargets() & HWY_AVX3_DL) != 0;
  const std::size_t done = has_fours && count >= 128 ? 0 : dot_wide(data, factors, count, sum);
  return done == count
             ? sum
             : sum ^ HWY_DYNAMIC_DISPATCH(Dot)(data + 16 * done, factors + done, count - done);
}

Block dot_bitwise(const std::uint8_t* data, const Block* factors, std::size_t count) {
  Block sum;
  for (std::size_t i = 0; i < count; ++i) {
    Block block;
    std::memcpy(&block, data + 16 * i, 16);
    sum = sum ^ multiply_bitwise(block, factors[i], 128);
  }
  return sum;
}

Block multiply(Block a, Block b) {
  return dot_blocks(reinterpret_cast<const std::uint8_t*>(&a), &b, 1);
}

void multiply_each(Block* values, const Block* factors, std::size_t count) {
  for (std::size_t i = multiply_each_wide(values, factors, count); i < count; ++i)
    values[i] = multiply(values[i], factors[i]);
}

void add_multiples(Block* sums, Block factor, const Block* values, std::size_t count) {
  for (std::size_t i = add_multiples_wide(sums, factor, values, count); i < count; ++i)
    sums[i] ^= multiply(factor, values[i]);
}

// a^(2^128 - 2)
Block inverse(Block a) {
  Block power{1, 0};
  for (int bit = 1; bit < 128; ++bit) {
    a = multiply(a, a);
    power = multiply(power, a);
  }
  return power;
}

Block multiply_bitwise(Block a, Block b, unsigned bits) {
  constexpr std::array<std::uint64_t, 5> kNarrowModulus = {0, 0b11, 0b111, 0b1011, 0b10011};
  const std::uint64_t modulus = bits == 128 ? 0x87 : kNarrowModulus.at(bits);
  const auto spread = [](Block x, unsigned i) {
    return 0 - (((i < 64 ? x.low : x.high) >> (i % 64)) & 1);
  };
  Block product;
  for (unsigned i = 0; i < bits; ++i) {
    const std::uint64_t take = spread(b, i);
    product = product ^ Block { a.low &take, a.high &take };
    a = {(a.low << 1) ^ (modulus & spread(a, bits - 1)), a.high << 1 | a.low >> 63};
  }
  return product;
}

}  // namespace dofsp
#endif
