#pragma once

#include <array>
#include <memory>

#include "algebra/gf128.h"

struct evp_cipher_ctx_st;

namespace dofsp::ot {

/// AES-128 on many blocks at once: by the processor's 256-bit instructions, or else by OpenSSL.
class Aes {
 public:
  /// `portable` always takes OpenSSL's.
  explicit Aes(Block key, bool portable = false);

  void encrypt(Block* blocks, std::size_t count) const;
  /// Encrypts the numbers from `first` on.
  void count_from(std::uint64_t first, Block* out, std::size_t count) const;

  /// The hash that breaks the OTs' correlation, in place: E(E(x) ^ tweak) ^ E(x), with the tweaks
  /// counting from `first`.
  void hash(Block* blocks, std::uint64_t first, std::size_t count) const;
  /// One bit of that hash of each block plus `offset`. Out of each 128 blocks, bit i is block i's.
  void hash_to_bits(const Block* blocks, Block offset, std::uint64_t first, Block* bits,
                    std::size_t groups) const;

 private:
  std::array<Block, 11> round_keys_;
  std::shared_ptr<evp_cipher_ctx_st> cipher_;  // none where the instructions serve
};

}  // namespace dofsp::ot
