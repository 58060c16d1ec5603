#include "algebra/bit_kernels.h"

#include <cstring>

#include "algebra/bytes.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "algebra/bit_kernels.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace dofsp::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

void And(uint8_t* out, const uint8_t* a, const uint8_t* b, size_t size) {
  const hn::ScalableTag<uint8_t> d;
  size_t i = 0;
  for (; i + hn::Lanes(d) <= size; i += hn::Lanes(d)) {
    hn::StoreU(hn::And(hn::LoadU(d, a + i), hn::LoadU(d, b + i)), d, out + i);
  }
  for (; i < size; ++i) out[i] = a[i] & b[i];
}

void Xor(uint8_t* out, const uint8_t* a, const uint8_t* b, size_t size) {
  const hn::ScalableTag<uint8_t> d;
  size_t i = 0;
  for (; i + hn::Lanes(d) <= size; i += hn::Lanes(d)) {
    hn::StoreU(hn::Xor(hn::LoadU(d, a + i), hn::LoadU(d, b + i)), d, out + i);
  }
  for (; i < size; ++i) out[i] = a[i] ^ b[i];
}

template <class D>
HWY_INLINE size_t GateFrom(D tag, uint8_t* c, Gate gate, size_t i, size_t size) {
  const auto first = hn::Set(tag, gate.first ? 0xFF : 0);
  for (; i + hn::Lanes(tag) <= size; i += hn::Lanes(tag)) {
    const auto d = hn::Xor(hn::LoadU(tag, gate.d[0] + i), hn::LoadU(tag, gate.d[1] + i));
    const auto e = hn::Xor(hn::LoadU(tag, gate.e[0] + i), hn::LoadU(tag, gate.e[1] + i));
    const auto with_d = hn::And(d, hn::Xor(hn::LoadU(tag, gate.b + i), hn::And(e, first)));
    const auto with_e = hn::And(e, hn::LoadU(tag, gate.a + i));
    hn::StoreU(hn::Xor(hn::LoadU(tag, c + i), hn::Xor(with_d, with_e)), tag, c + i);
  }
  return i;
}

void FinishGate(uint8_t* c, const Gate& gate, size_t size) {
  const size_t done = GateFrom(hn::ScalableTag<uint8_t>(), c, gate, 0, size);
  GateFrom(hn::CappedTag<uint8_t, 1>(), c, gate, done, size);
}

// Reads size + 1 bytes.
void Shift(uint8_t* out, const uint8_t* in, int shift, size_t size) {
  const hn::ScalableTag<uint8_t> d;
  size_t i = 0;
  for (; i + hn::Lanes(d) <= size; i += hn::Lanes(d)) {
    const auto low = hn::ShiftRightSame(hn::LoadU(d, in + i), shift);
    const auto high = hn::ShiftLeftSame(hn::LoadU(d, in + i + 1), 8 - shift);
    hn::StoreU(hn::Or(low, high), d, out + i);
  }
  for (; i < size; ++i) out[i] = static_cast<uint8_t>(in[i] >> shift | in[i + 1] << (8 - shift));
}

void Pack(uint8_t* out, const uint8_t* in, size_t size) {
  const hn::CappedTag<uint8_t, 64> d;
  size_t i = 0;
  // Highway may store up to 8 bytes, so the last vectors are left to the plain loop.
  for (; hn::Lanes(d) >= 8 && i + 64 <= size; i += hn::Lanes(d))
    hn::StoreMaskBits(d, hn::Ne(hn::LoadU(d, in + i), hn::Zero(d)), out + i / 8);
  for (; i < size; i += 8) {
    unsigned bits = 0;
    for (size_t j = 0; j < 8 && i + j < size; ++j) bits |= unsigned{in[i + j] != 0} << j;
    out[i / 8] = static_cast<uint8_t>(bits);
  }
}

uint64_t CountOnes(const uint8_t* data, size_t size) {
  uint64_t ones = 0;
  size_t i = 0;
  for (; i + 8 <= size; i += 8) {
    uint64_t word = 0;
    std::memcpy(&word, data + i, 8);
    ones += hwy::PopCount(word);
  }
  for (; i < size; ++i) ones += hwy::PopCount(data[i]);
  return ones;
}

}  // namespace dofsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace dofsp {

HWY_EXPORT(And);
HWY_EXPORT(Xor);
HWY_EXPORT(FinishGate);
HWY_EXPORT(Shift);
HWY_EXPORT(Pack);
HWY_EXPORT(CountOnes);

void and_bytes(std::uint8_t* out, const std::uint8_t* a, const std::uint8_t* b, std::size_t size) {
  HWY_DYNAMIC_DISPATCH(And)(out, a, b, size);
}

void xor_bytes(std::uint8_t* out, const std::uint8_t* a, const std::uint8_t* b, std::size_t size) {
  HWY_DYNAMIC_DISPATCH(Xor)(out, a, b, size);
}

void finish_gate(std::uint8_t* c, const Gate& gate, std::size_t size) {
  HWY_DYNAMIC_DISPATCH(FinishGate)(c, gate, size);
}

void copy_bits(std::uint8_t* out, const std::uint8_t* in, std::uint64_t first, std::uint64_t bits) {
  if (bits == 0) return;
  const std::size_t size = bytes_for(bits);
  const auto shift = static_cast<int>(first % 8);
  in += first / 8;
  if (shift == 0) {
    std::memcpy(out, in, size);
  } else if (bytes_for(first % 8 + bits) > size) {
    HWY_DYNAMIC_DISPATCH(Shift)(out, in, shift, size);
  } else {
    HWY_DYNAMIC_DISPATCH(Shift)(out, in, shift, size - 1);
    out[size - 1] = static_cast<std::uint8_t>(in[size - 1] >> shift);
  }
  clear_tail(out, bits);
}

void append_bits(std::uint8_t* out, std::uint64_t at, const std::uint8_t* in, std::uint64_t first,
                 std::uint64_t bits) {
  for (; at % 8 != 0 && bits > 0; ++at, ++first, --bits)
    out[at / 8] |= static_cast<std::uint8_t>(bit_at(in, first) << at % 8);
  copy_bits(out + at / 8, in, first, bits);
}

void pack_bytes(std::uint8_t* out, const std::uint8_t* in, std::size_t size) {
  HWY_DYNAMIC_DISPATCH(Pack)(out, in, size);
}

std::uint64_t count_ones(const std::uint8_t* data, std::size_t size) {
  return HWY_DYNAMIC_DISPATCH(CountOnes)(data, size);
}

}  // namespace dofsp
#endif
