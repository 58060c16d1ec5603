#include "protocol/proof/stripes.h"

#include "algebra/block_pairs.h"
#include "algebra/x86.h"

namespace dofsp::proof {
namespace {

using FourStripes = std::array<const std::uint8_t*, 4>;

inline __attribute__((always_inline)) void and_pairs(FourStripes left, FourStripes right,
                                                     Block* out, std::size_t blocks) {
  for (std::size_t at = 0; at < blocks; at += 2) {
    BlockPair sum{};
    for (std::size_t i = 0; i < 4; ++i)
      sum ^= *reinterpret_cast<const BlockPair*>(left[i] + 16 * at) &
             *reinterpret_cast<const BlockPair*>(right[i] + 16 * at);
    *reinterpret_cast<BlockPair*>(out + at) = sum;
  }
}

#ifdef __x86_64__
DOFSP_WIDE void and_wide(FourStripes left, FourStripes right, Block* out, std::size_t blocks) {
  and_pairs(left, right, out, blocks);
}
#endif

}  // namespace

void sum_of_ands(const FourStripes& left, const FourStripes& right, Block* out,
                 std::size_t blocks) {
#ifdef __x86_64__
  if (has_wide_instructions()) return and_wide(left, right, out, blocks);
#endif
  and_pairs(left, right, out, blocks);
}

void stripes_to_bytes(const std::uint8_t* stripes, std::size_t stripe_bytes, std::uint8_t* rows) {
  for (std::size_t at = 0; at < stripe_bytes; at += sizeof(BlockPair)) {
    BlockPair square[8];
    for (std::size_t i = 0; i < 8; ++i)
      square[i] = *reinterpret_cast<const BlockPair*>(stripes + i * stripe_bytes + at);
    transpose_squares<8>(square);
    for (std::size_t i = 0; i < 8; ++i)
      *reinterpret_cast<BlockPair*>(rows + i * stripe_bytes + at) = square[i];
  }
}

}  // namespace dofsp::proof
