#include "protocol/ot/aes.h"

#include <openssl/evp.h>

#include <algorithm>
#include <vector>

#include "algebra/x86.h"
#include "random/crypto.h"

namespace dofsp::ot {
namespace {

constexpr Block only_bit(std::size_t bit) {
  const std::uint64_t one = std::uint64_t{1} << bit % 64;
  return {bit < 64 ? one : 0, bit < 64 ? 0 : one};
}

#ifdef __x86_64__
// Enough registers under way to hide the instruction's latency.
constexpr std::size_t kRegisters = 8;

template <int kConstant>
DOFSP_WIDE void next_round_key(Block*& key) {
  auto* words = reinterpret_cast<__m128i*>(key++);
  __m128i next = _mm_loadu_si128(words);
  const __m128i mixed = _mm_shuffle_epi32(_mm_aeskeygenassist_si128(next, kConstant), 0xFF);
  next ^= _mm_slli_si128(next, 4);
  next ^= _mm_slli_si128(next, 8);
  _mm_storeu_si128(words + 1, next ^ mixed);
}

template <int... kConstants>
DOFSP_WIDE void expand_key(Block* key) {
  (next_round_key<kConstants>(key), ...);
}

template <std::size_t kCount>
DOFSP_WIDE inline __attribute__((always_inline)) void encrypt_wide(const Block* keys,
                                                                   __m256i (&state)[kCount]) {
  for (__m256i& each : state) each ^= load_twice(keys);
#pragma GCC unroll 9
  for (int round = 1; round < 10; ++round) {
    const __m256i key = load_twice(keys + round);
    for (__m256i& each : state) each = _mm256_aesenc_epi128(each, key);
  }
  for (__m256i& each : state) each = _mm256_aesenclast_epi128(each, load_twice(keys + 10));
}

// Two numbers at a time.
class WideCounter {
 public:
  DOFSP_WIDE explicit WideCounter(std::uint64_t first)
      : next_(_mm256_set_epi64x(0, static_cast<long long>(first + 1), 0,
                                static_cast<long long>(first))) {}

  DOFSP_WIDE __m256i take() {
    const __m256i taken = next_;
    next_ = _mm256_add_epi64(next_, _mm256_set_epi64x(0, 2, 0, 2));
    return taken;
  }

 private:
  __m256i next_;
};

DOFSP_WIDE void encrypt_singly(const Block* keys, Block* blocks, std::size_t count) {
  for (std::size_t i = 0; i < count; ++i) {
    __m256i state[1] = {load_twice(blocks + i)};
    encrypt_wide(keys, state);
    _mm_storeu_si128(reinterpret_cast<__m128i*>(blocks + i), _mm256_castsi256_si128(state[0]));
  }
}

DOFSP_WIDE std::size_t count_wide(const Block* keys, std::uint64_t first, Block* out,
                                  std::size_t count) {
  WideCounter counter(first);
  std::size_t done = 0;
  for (; done + 2 * kRegisters <= count; done += 2 * kRegisters) {
    __m256i state[kRegisters];
    for (__m256i& each : state) each = counter.take();
    encrypt_wide(keys, state);
    for (std::size_t i = 0; i < kRegisters; ++i) store_wide(out + done + 2 * i, state[i]);
  }
  return done;
}

DOFSP_WIDE void hash_wide(const Block* keys, const Block* blocks, Block offset, std::uint64_t first,
                          Block* bits, std::size_t groups) {
  static constexpr auto kBits = [] {
    std::array<Block, 128> all;
    for (std::size_t bit = 0; bit < all.size(); ++bit) all[bit] = only_bit(bit);
    return all;
  }();
  WideCounter tweaks(first);
  for (std::size_t group = 0; group < groups; ++group, blocks += 128) {
    __m256i picked = _mm256_setzero_si256();
    for (std::size_t at = 0; at < 128; at += 2 * kRegisters) {
      __m256i state[kRegisters];
      for (std::size_t i = 0; i < kRegisters; ++i)
        state[i] = load_wide(blocks + at + 2 * i) ^ load_twice(&offset);
      encrypt_wide(keys, state);
      for (std::size_t i = 0; i < kRegisters; ++i) {
        picked ^= state[i] & load_wide(&kBits[at + 2 * i]);
        state[i] ^= tweaks.take();
      }
      encrypt_wide(keys, state);
      for (std::size_t i = 0; i < kRegisters; ++i)
        picked ^= state[i] & load_wide(&kBits[at + 2 * i]);
    }
    Block halves[2];
    store_wide(halves, picked);
    bits[group] = halves[0] ^ halves[1];
  }
}
#endif

}  // namespace

Aes::Aes(Block key, [[maybe_unused]] bool portable) : round_keys_{key} {
#ifdef __x86_64__
  if (!portable && has_wide_instructions()) {
    expand_key<1, 2, 4, 8, 16, 32, 64, 128, 0x1B, 0x36>(round_keys_.data());
    return;
  }
#endif
  cipher_.reset(EVP_CIPHER_CTX_new(), EVP_CIPHER_CTX_free);
  check_openssl(
      cipher_ && EVP_EncryptInit_ex(cipher_.get(), EVP_aes_128_ecb(), nullptr,
                                    reinterpret_cast<const std::uint8_t*>(&key), nullptr) == 1,
      "start AES");
}

void Aes::encrypt(Block* blocks, std::size_t count) const {
#ifdef __x86_64__
  if (!cipher_) return encrypt_singly(round_keys_.data(), blocks, count);
#endif
  auto* bytes = reinterpret_cast<std::uint8_t*>(blocks);
  int size = static_cast<int>(count * sizeof(Block));
  check_openssl(EVP_EncryptUpdate(cipher_.get(), bytes, &size, bytes, size) == 1, "run AES");
}

void Aes::count_from(std::uint64_t first, Block* out, std::size_t count) const {
  std::size_t done = 0;
#ifdef __x86_64__
  if (!cipher_) done = count_wide(round_keys_.data(), first, out, count);
#endif
  for (std::size_t i = done; i < count; ++i) out[i] = {first + i, 0};
  if (done < count) encrypt(out + done, count - done);
}

void Aes::hash(Block* blocks, std::uint64_t first, std::size_t count) const {
  encrypt(blocks, count);
  std::vector<Block> second(blocks, blocks + count);
  for (std::size_t i = 0; i < count; ++i) second[i].low ^= first + i;
  encrypt(second.data(), count);
  for (std::size_t i = 0; i < count; ++i) blocks[i] ^= second[i];
}

void Aes::hash_to_bits(const Block* blocks, Block offset, std::uint64_t first, Block* bits,
                       std::size_t groups) const {
#ifdef __x86_64__
  if (!cipher_) return hash_wide(round_keys_.data(), blocks, offset, first, bits, groups);
#endif
  std::vector<Block> hashed(blocks, blocks + 128 * groups);
  for (Block& block : hashed) block ^= offset;
  hash(hashed.data(), first, hashed.size());
  std::fill_n(bits, groups, Block());
  for (std::size_t i = 0; i < hashed.size(); ++i) {
    const Block bit = only_bit(i % 128);
    bits[i / 128] ^= {hashed[i].low & bit.low, hashed[i].high & bit.high};
  }
}

}  // namespace dofsp::ot
