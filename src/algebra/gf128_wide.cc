#include "algebra/gf128_wide.h"

#include "algebra/x86.h"

namespace dofsp {

#ifdef __x86_64__
namespace {

// Unreduced products, by Karatsuba's three multiplications.
struct WideProduct {
  __m256i low, sums, high;
};

DOFSP_WIDE inline __m256i swap_halves(__m256i x) { return _mm256_shuffle_epi32(x, 0x4E); }

DOFSP_WIDE inline WideProduct product_of(__m256i a, __m256i b) {
  return {_mm256_clmulepi64_epi128(a, b, 0x00),
          _mm256_clmulepi64_epi128(a ^ swap_halves(a), b ^ swap_halves(b), 0x00),
          _mm256_clmulepi64_epi128(a, b, 0x11)};
}

// low + x^64 * high, where x^128 is 0x87.
DOFSP_WIDE inline __m256i fold_down(__m256i low, __m256i high) {
  return low ^ _mm256_slli_si256(high, 8) ^
         _mm256_clmulepi64_epi128(high, _mm256_set1_epi64x(0x87), 0x01);
}

DOFSP_WIDE inline __m256i reduced(const WideProduct& p) {
  return fold_down(p.low, fold_down(p.sums ^ p.low ^ p.high, p.high));
}

DOFSP_WIDE Block dot_pairs(const std::uint8_t* data, const Block* factors, std::size_t count) {
  WideProduct sum{};
  for (std::size_t i = 0; i < count; i += 2) {
    const WideProduct term = product_of(load_wide(data + 16 * i), load_wide(factors + i));
    sum = {sum.low ^ term.low, sum.sums ^ term.sums, sum.high ^ term.high};
  }
  Block halves[2];
  store_wide(halves, reduced(sum));
  return halves[0] ^ halves[1];
}

DOFSP_WIDE void multiply_pairs(Block* values, const Block* factors, std::size_t count) {
  for (std::size_t i = 0; i < count; i += 2)
    store_wide(values + i, reduced(product_of(load_wide(values + i), load_wide(factors + i))));
}

// With factor * x^64 at hand, a product has 192 bits and needs one fold.
DOFSP_WIDE void add_pairs(Block* sums, Block factor, const Block* values, std::size_t count) {
  const __m256i once = load_twice(&factor), shifted = fold_down(_mm256_setzero_si256(), once);
  for (std::size_t i = 0; i < count; i += 2) {
    const __m256i value = load_wide(values + i);
    const __m256i low = _mm256_clmulepi64_epi128(value, once, 0x00) ^
                        _mm256_clmulepi64_epi128(value, shifted, 0x01);
    const __m256i high = _mm256_clmulepi64_epi128(value, once, 0x10) ^
                         _mm256_clmulepi64_epi128(value, shifted, 0x11);
    store_wide(sums + i, load_wide(sums + i) ^ fold_down(low, high));
  }
}

std::size_t in_pairs(std::size_t count) { return has_wide_instructions() ? count / 2 * 2 : 0; }

}  // namespace

std::size_t dot_wide(const std::uint8_t* data, const Block* factors, std::size_t count,
                     Block& sum) {
  if (in_pairs(count) > 0) sum = dot_pairs(data, factors, in_pairs(count));
  return in_pairs(count);
}

std::size_t multiply_each_wide(Block* values, const Block* factors, std::size_t count) {
  if (in_pairs(count) > 0) multiply_pairs(values, factors, in_pairs(count));
  return in_pairs(count);
}

std::size_t add_multiples_wide(Block* sums, Block factor, const Block* values, std::size_t count) {
  if (in_pairs(count) > 0) add_pairs(sums, factor, values, in_pairs(count));
  return in_pairs(count);
}
#else
std::size_t dot_wide(const std::uint8_t*, const Block*, std::size_t, Block&) { return 0; }
std::size_t multiply_each_wide(Block*, const Block*, std::size_t) { return 0; }
std::size_t add_multiples_wide(Block*, Block, const Block*, std::size_t) { return 0; }
#endif

}  // namespace dofsp
