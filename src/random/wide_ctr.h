#pragma once

#include <array>

#include "algebra/gf128.h"
#include "random/crypto.h"

namespace dofsp {

/// AES-256-CTR on two or four blocks an instruction, where OpenSSL 3.0 does one.
class WideCtr {
 public:
  /// It works in steps of so many bytes.
  static constexpr std::size_t kStep = 512;
  /// The most blocks in one of this processor's AES instructions.
  static unsigned lanes_here();

  /// `lanes` is 2 or 4, and at most `lanes_here()`.
  WideCtr(const Key& key, unsigned lanes);
  WideCtr(const WideCtr&) = delete;
  WideCtr& operator=(const WideCtr&) = delete;
  ~WideCtr();

  /// XORs the keystream, from this block on, into so many steps of `data`.
  void apply(std::uint64_t block, std::uint8_t* data, std::size_t steps) const;

 private:
  std::array<Block, 15> keys_{};
  unsigned lanes_;
};

}  // namespace dofsp
