#include "protocol/ot/matrix.h"

#include "algebra/block_pairs.h"
#include "algebra/x86.h"

namespace dofsp::ot {
namespace {

#ifdef __x86_64__
// Each eight rows become bytes of columns, and four rounds of interleaving gather those bytes.
DOFSP_WIDE void transpose_wide(const Row* rows, std::size_t group, Block* columns) {
  __m256i bytes[8][16];
  for (std::size_t band = 0; band < 16; ++band) {
    BlockPair square[8];
    for (std::size_t row = 0; row < 8; ++row)
      square[row] = *reinterpret_cast<const BlockPair*>(&rows[8 * band + row][group]);
    transpose_squares<8>(square);
    for (std::size_t bit = 0; bit < 8; ++bit) bytes[bit][band] = load_wide(&square[bit]);
  }
  for (std::size_t bit = 0; bit < 8; ++bit) {
#pragma GCC unroll 2
    for (std::size_t half = 0; half < 2; ++half) {
      __m256i from[8], to[8];
      for (std::size_t i = 0; i < 8; ++i)
        from[i] = half == 0 ? _mm256_unpacklo_epi8(bytes[bit][i], bytes[bit][i + 8])
                            : _mm256_unpackhi_epi8(bytes[bit][i], bytes[bit][i + 8]);
#pragma GCC unroll 3
      for (int round = 0; round < 3; ++round) {
        for (std::size_t i = 0; i < 4; ++i) {
          to[2 * i] = _mm256_unpacklo_epi8(from[i], from[i + 4]);
          to[2 * i + 1] = _mm256_unpackhi_epi8(from[i], from[i + 4]);
        }
        for (std::size_t i = 0; i < 8; ++i) from[i] = to[i];
      }
      for (std::size_t i = 0; i < 8; ++i) {
        auto* column = reinterpret_cast<__m128i*>(columns + 8 * (8 * half + i) + bit);
        _mm256_storeu2_m128i(column + 128, column, from[i]);
      }
    }
  }
}
#endif

}  // namespace

void transpose_portably(const Row* rows, std::size_t group, Block* columns) {
  for (std::size_t word = 0; word < 4; ++word) {
    for (std::size_t band = 0; band < 2; ++band) {
      std::uint64_t square[64];
      for (std::size_t row = 0; row < 64; ++row) {
        const Block& block = rows[64 * band + row][group + word / 2];
        square[row] = word % 2 == 0 ? block.low : block.high;
      }
      transpose_squares<64>(square);
      for (std::size_t bit = 0; bit < 64; ++bit)
        (band == 0 ? columns[64 * word + bit].low : columns[64 * word + bit].high) = square[bit];
    }
  }
}

void transpose(const Row* rows, std::size_t group, Block* columns) {
#ifdef __x86_64__
  if (has_wide_instructions()) return transpose_wide(rows, group, columns);
#endif
  transpose_portably(rows, group, columns);
}

}  // namespace dofsp::ot
