#include "random/stream.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <type_traits>
#include <vector>

namespace dofsp {
namespace {

// Each draw is rejected with probability under `bound / 2^(8 * width)`, which is about a half at
// most. The margin is a Chernoff bound on the number of rejections.
std::uint64_t budget(std::uint64_t count, std::uint64_t bound, unsigned width) {
  const double rejected = std::ldexp(static_cast<double>(bound), -8 * static_cast<int>(width));
  const double extra = static_cast<double>(count) * rejected / (1 - rejected);
  return width * (count + static_cast<std::uint64_t>(extra + 16 * std::sqrt(extra)) + 160);
}

}  // namespace

Bytes Stream::bits(std::uint64_t count) {
  Bytes bytes(bytes_for(count), '\0');
  mask(raw(bytes), count);
  return bytes;
}

Block Stream::block(unsigned bits) {
  Block block;
  mask(reinterpret_cast<std::uint8_t*>(&block), bits);
  return block;
}

Symbols Stream::symbols(std::uint32_t q, std::size_t size) {
  Symbols symbols(q, size);
  fill(symbols);
  return symbols;
}

void ByteStream::mask(std::uint8_t* data, std::uint64_t bits) {
  apply(data, bytes_for(bits));
  clear_tail(data, bits);
}

// Lemire's method: the high half of random * q is uniform once the low halves under 2^w mod q
// are rejected. It never draws more than it uses, so how a vector is cut up makes no difference.
void ByteStream::fill(Symbols& symbols) {
  symbols.visit([&, q = symbols.q()](auto& lanes) {
    using T = typename std::remove_reference_t<decltype(lanes)>::value_type;
    using Draw = std::conditional_t<sizeof(T) == 1, std::uint16_t, std::uint32_t>;
    using Product = std::conditional_t<sizeof(T) == 1, std::uint32_t, std::uint64_t>;
    constexpr unsigned kWidth = 8 * sizeof(Draw);
    const auto reject_below = static_cast<Draw>((Product{1} << kWidth) % q);
    std::array<Draw, 2048> draws;
    T* out = lanes.data();
    for (const T* end = out + lanes.size(); out < end;) {
      const auto count = std::min(draws.size(), static_cast<std::size_t>(end - out));
      std::fill_n(draws.begin(), count, 0);
      apply(reinterpret_cast<std::uint8_t*>(draws.data()), count * sizeof(Draw));
      for (std::size_t i = 0; i < count; ++i) {
        const Product product = Product{draws[i]} * q;
        *out = static_cast<T>(product >> kWidth);
        out += static_cast<Draw>(product) >= reject_below;
      }
    }
  });
}

void ByteStream::choose(std::span<std::uint32_t> bounds) {
  std::vector<std::uint32_t> draws;
  for (std::size_t done = 0; done < bounds.size();) {
    draws.assign(bounds.size() - done, 0);
    apply(reinterpret_cast<std::uint8_t*>(draws.data()), 4 * draws.size());
    for (const std::uint32_t draw : draws) {
      const std::uint32_t bound = bounds[done];
      const std::uint64_t product = std::uint64_t{draw} * bound;
      const auto low = static_cast<std::uint32_t>(product);
      if (low < bound && low < (0 - bound) % bound) continue;
      bounds[done++] = static_cast<std::uint32_t>(product >> 32);
    }
  }
}

Block ByteStream::nonzero(unsigned bits) {
  for (;;) {
    const Block drawn = block(bits);
    if (drawn != Block{}) return drawn;
  }
}

std::uint64_t fill_budget(std::uint64_t count, std::uint32_t q) {
  return budget(count, q, q <= UINT8_MAX ? 2 : 4);
}

std::uint64_t choose_budget(std::uint64_t count, std::uint64_t bound) {
  return budget(count, bound, 4);
}

}  // namespace dofsp
