#include "algebra/symbols.h"

#include <cstring>
#include <type_traits>

#include "algebra/symbol_kernels.h"

namespace dofsp {
namespace {

template <typename Lanes>
using LaneOf = typename std::remove_cvref_t<Lanes>::value_type;

// Masks that select the low `width` bits of every group of `stride` bits.
constexpr std::uint64_t repeated(unsigned width, unsigned stride) {
  std::uint64_t mask = 0;
  for (unsigned at = 0; at < 64; at += stride) mask |= ((std::uint64_t{1} << width) - 1) << at;
  return mask;
}

// `out` has 8 spare bytes, so that whole words can be written.
template <typename T>
void pack_lanes(const std::vector<T>& lanes, unsigned width, std::uint8_t* out) {
  std::size_t i = 0;
  if constexpr (sizeof(T) == 1) {
    // Eight symbols at once: close the gaps between pairs, then fours, then halves.
    for (; i + 8 <= lanes.size(); i += 8, out += width) {
      std::uint64_t x = 0;
      std::memcpy(&x, &lanes[i], 8);
      x = (x & repeated(8, 16)) | (x & ~repeated(8, 16)) >> (8 - width);
      x = (x & repeated(16, 32)) | (x & ~repeated(16, 32)) >> (16 - 2 * width);
      x = (x & repeated(32, 64)) | (x & ~repeated(32, 64)) >> (32 - 4 * width);
      std::memcpy(out, &x, 8);
    }
  }
  std::uint64_t pending = 0;
  for (unsigned held = 0; i < lanes.size(); ++i) {
    pending |= std::uint64_t{lanes[i]} << held;
    held += width;
    std::memcpy(out, &pending, 8);
    out += held / 8;
    pending >>= held / 8 * 8;
    held %= 8;
  }
}

template <typename T>
void unpack_lanes(const Bytes& packed, unsigned width, std::vector<T>& lanes) {
  const auto word_at = [&](std::size_t byte) {
    std::uint64_t word = 0;
    if (byte + 8 <= packed.size()) {
      std::memcpy(&word, packed.data() + byte, 8);
    } else {
      std::memcpy(&word, packed.data() + byte, packed.size() - byte);
    }
    return word;
  };
  T* out = lanes.data();
  const std::size_t size = lanes.size();
  std::size_t i = 0;
  if constexpr (sizeof(T) == 1) {
    const std::uint64_t halves = repeated(4 * width, 64);
    const std::uint64_t fours = repeated(2 * width, 32);
    const std::uint64_t pairs = repeated(width, 16);
    for (; i + 8 <= size; i += 8) {
      std::uint64_t x = word_at(i / 8 * width);
      x = (x & halves) | ((x >> (4 * width)) & halves) << 32;
      x = (x & fours) | ((x >> (2 * width)) & fours) << 16;
      x = (x & pairs) | ((x >> width) & pairs) << 8;
      std::memcpy(out + i, &x, 8);
    }
  }
  const std::uint64_t mask = repeated(width, 64);
  for (; i < size; ++i) out[i] = static_cast<T>((word_at(i * width / 8) >> (i * width % 8)) & mask);
}

}  // namespace

std::uint32_t prime_above(std::uint64_t n) {
  for (std::uint64_t candidate = n < 2 ? 2 : n + 1;; ++candidate) {
    std::uint64_t divisor = 2;
    while (divisor * divisor <= candidate && candidate % divisor != 0) ++divisor;
    if (divisor * divisor > candidate) return static_cast<std::uint32_t>(candidate);
  }
}

Symbols::Symbols(std::uint32_t q, std::size_t size) : q_(q) {
  if (q <= UINT8_MAX) {
    lanes_.emplace<0>(size);
  } else if (q <= UINT16_MAX) {
    lanes_.emplace<1>(size);
  } else {
    lanes_.emplace<2>(size);
  }
}

std::optional<Symbols> Symbols::unpack(std::uint32_t q, std::size_t size, const Bytes& packed) {
  if (packed.size() != bytes_for(size * symbol_bits(q))) return std::nullopt;
  Symbols symbols(q, size);
  bool in_range = false;
  symbols.visit([&](auto& lanes) {
    unpack_lanes(packed, symbol_bits(q), lanes);
    in_range = largest_symbol(lanes.data(), size) < q;
  });
  if (!in_range) return std::nullopt;
  return symbols;
}

std::size_t Symbols::size() const {
  return std::visit([](const auto& lanes) { return lanes.size(); }, lanes_);
}

std::uint32_t Symbols::at(std::size_t index) const {
  return std::visit([&](const auto& lanes) -> std::uint32_t { return lanes[index]; }, lanes_);
}

void Symbols::set(std::size_t index, std::uint32_t value) {
  visit([&](auto& lanes) { lanes[index] = static_cast<LaneOf<decltype(lanes)>>(value); });
}

void Symbols::truncate(std::size_t size) {
  visit([&](auto& lanes) { lanes.resize(size); });
}

std::uint32_t Symbols::dot(const std::uint8_t* bits) const {
  const auto sum = [&](const auto& lanes) { return masked_sum(lanes.data(), bits, lanes.size()); };
  return static_cast<std::uint32_t>(std::visit(sum, lanes_) % q_);
}

void Symbols::keep_and_add(const std::uint8_t* bits, const Symbols& mask) {
  visit([&](auto& lanes) {
    using T = LaneOf<decltype(lanes)>;
    masked_add(lanes.data(), lanes.data(), bits, std::get<std::vector<T>>(mask.lanes_).data(),
               static_cast<T>(q_), lanes.size());
  });
}

void Symbols::add(const std::uint8_t* bits) {
  visit([&](auto& lanes) {
    using T = LaneOf<decltype(lanes)>;
    const std::vector<T> ones(lanes.size(), 1);
    masked_add(lanes.data(), ones.data(), bits, lanes.data(), static_cast<T>(q_), lanes.size());
  });
}

Bytes Symbols::pack() const {
  const std::size_t bytes = bytes_for(size() * symbol_bits(q_));
  Bytes packed(bytes + 8, '\0');
  std::visit([&](const auto& lanes) { pack_lanes(lanes, symbol_bits(q_), raw(packed)); }, lanes_);
  packed.resize(bytes);
  return packed;
}

}  // namespace dofsp
