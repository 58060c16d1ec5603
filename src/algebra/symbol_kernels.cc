#include "algebra/symbol_kernels.h"

#include <algorithm>

#include "algebra/bytes.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "algebra/symbol_kernels.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace dofsp::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

// The symbols from `i` on, zeroed where their bit is 0.
template <class D>
HWY_INLINE hn::Vec<D> LoadMasked(D d, const hn::TFromD<D>* symbols, const uint8_t* bits, size_t i) {
  if (hn::Lanes(d) >= 8) {
    return hn::IfThenElseZero(hn::LoadMaskBits(d, bits + i / 8), hn::LoadU(d, symbols + i));
  }
  const uint8_t shifted[8] = {static_cast<uint8_t>(bits[i / 8] >> (i % 8))};
  return hn::IfThenElseZero(hn::LoadMaskBits(d, shifted), hn::LoadU(d, symbols + i));
}

template <typename T>
uint64_t MaskedSum(const T* symbols, const uint8_t* bits, size_t size) {
  uint64_t sum = 0;
  size_t i = 0;
#if HWY_TARGET != HWY_SCALAR
  const hn::ScalableTag<T> d;
  const hn::Repartition<uint64_t, decltype(d)> d64;
  auto sums = hn::Zero(d64);
  // Highway may read 8 bytes of mask bits, so the last 64 symbols go one at a time.
  for (; i + hn::Lanes(d) + 64 <= size; i += hn::Lanes(d)) {
    const auto kept = LoadMasked(d, symbols, bits, i);
    if constexpr (sizeof(T) == 1) {
      sums = hn::Add(sums, hn::SumsOf8(kept));
    } else {
      auto wide = hn::BitCast(d64, kept);
      if constexpr (sizeof(T) == 2) {
        const auto even = hn::Set(d64, 0x0000FFFF0000FFFFULL);
        wide = hn::Add(hn::And(wide, even), hn::And(hn::ShiftRight<16>(wide), even));
      }
      const auto low = hn::And(wide, hn::Set(d64, 0xFFFFFFFFULL));
      sums = hn::Add(sums, hn::Add(low, hn::ShiftRight<32>(wide)));
    }
  }
  sum = hn::GetLane(hn::SumOfLanes(d64, sums));
#endif
  for (; i < size; ++i) sum += uint64_t{symbols[i]} * bit_at(bits, i);
  return sum;
}

template <typename T>
void MaskedAdd(T* out, const T* a, const uint8_t* bits, const T* b, T q, size_t size) {
  const hn::ScalableTag<T> d;
  size_t i = 0;
  for (; i + hn::Lanes(d) + 64 <= size; i += hn::Lanes(d)) {
    // a - (q - b) cannot overflow the lane, as a + b could.
    const auto kept = LoadMasked(d, a, bits, i);
    const auto gap = hn::Sub(hn::Set(d, q), hn::LoadU(d, b + i));
    const auto wrap = hn::IfThenElseZero(hn::Lt(kept, gap), hn::Set(d, q));
    hn::StoreU(hn::Add(hn::Sub(kept, gap), wrap), d, out + i);
  }
  for (; i < size; ++i) {
    const uint64_t sum = uint64_t{a[i]} * bit_at(bits, i) + b[i];
    out[i] = static_cast<T>(sum - uint64_t{q} * (sum >= q));
  }
}

template <typename T>
T Largest(const T* symbols, size_t size) {
  const hn::ScalableTag<T> d;
  auto most = hn::Zero(d);
  size_t i = 0;
  for (; i + hn::Lanes(d) <= size; i += hn::Lanes(d)) {
    most = hn::Max(most, hn::LoadU(d, symbols + i));
  }
  HWY_ALIGN T lanes[hn::MaxLanes(d)];
  hn::Store(most, d, lanes);
  T largest = *std::max_element(lanes, lanes + hn::Lanes(d));
  for (; i < size; ++i) largest = std::max(largest, symbols[i]);
  return largest;
}

// Highway dispatches on plain function names only.
#undef DOFSP_NAME_KERNELS
#define DOFSP_NAME_KERNELS(W)                            \
  constexpr auto& MaskedSum##W = MaskedSum<uint##W##_t>; \
  constexpr auto& MaskedAdd##W = MaskedAdd<uint##W##_t>; \
  constexpr auto& Largest##W = Largest<uint##W##_t>;
DOFSP_NAME_KERNELS(8)
DOFSP_NAME_KERNELS(16)
DOFSP_NAME_KERNELS(32)

}  // namespace dofsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace dofsp {

#define DOFSP_DISPATCH_KERNELS(W)                                                     \
  HWY_EXPORT(MaskedSum##W);                                                           \
  HWY_EXPORT(MaskedAdd##W);                                                           \
  HWY_EXPORT(Largest##W);                                                             \
  template <>                                                                         \
  uint64_t masked_sum(const uint##W##_t* symbols, const uint8_t* bits, size_t size) { \
    return HWY_DYNAMIC_DISPATCH(MaskedSum##W)(symbols, bits, size);                   \
  }                                                                                   \
  template <>                                                                         \
  void masked_add(uint##W##_t* out, const uint##W##_t* a, const uint8_t* bits,        \
                  const uint##W##_t* b, uint##W##_t q, size_t size) {                 \
    HWY_DYNAMIC_DISPATCH(MaskedAdd##W)(out, a, bits, b, q, size);                     \
  }                                                                                   \
  template <>                                                                         \
  uint##W##_t largest_symbol(const uint##W##_t* symbols, size_t size) {               \
    return HWY_DYNAMIC_DISPATCH(Largest##W)(symbols, size);                           \
  }
DOFSP_DISPATCH_KERNELS(8)
DOFSP_DISPATCH_KERNELS(16)
DOFSP_DISPATCH_KERNELS(32)

}  // namespace dofsp
#endif
