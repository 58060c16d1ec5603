#pragma once

#include <cstdint>
#include <span>

#include "algebra/gf128.h"
#include "algebra/symbols.h"

namespace dofsp {

/// A source of coins for one purpose. Every draw is exactly uniform and says what it needs, so
/// that the audit can enumerate it. Nodes that share a stream make the same draws in order.
class Stream {
 public:
  virtual ~Stream() = default;

  /// XORs `bits` fresh bits into `data`, and zeroes the last byte's spare bits.
  virtual void mask(std::uint8_t* data, std::uint64_t bits) = 0;
  /// Passes over what `mask` would use for this many whole bytes.
  virtual void skip(std::uint64_t bytes) = 0;
  /// Overwrites every symbol.
  virtual void fill(Symbols& symbols) = 0;
  /// Replaces each bound by a number below it.
  virtual void choose(std::span<std::uint32_t> bounds) = 0;
  /// A non-zero element of GF(2^bits).
  virtual Block nonzero(unsigned bits) = 0;

  Bytes bits(std::uint64_t count);
  Block block(unsigned bits);
  Symbols symbols(std::uint32_t q, std::size_t size);
};

/// Makes every kind of draw from uniform bytes, by rejection.
class ByteStream : public Stream {
 public:
  void mask(std::uint8_t* data, std::uint64_t bits) final;
  void fill(Symbols& symbols) final;
  void choose(std::span<std::uint32_t> bounds) final;
  Block nonzero(unsigned bits) final;

 private:
  /// XORs the next bytes into `data`.
  virtual void apply(std::uint8_t* data, std::size_t size) = 0;
};

/// Bytes that cover `count` draws of `fill` over F_q, or of `choose` with bounds up to `bound`.
/// Rejections outrun them with probability below 2^-64.
std::uint64_t fill_budget(std::uint64_t count, std::uint32_t q);
std::uint64_t choose_budget(std::uint64_t count, std::uint64_t bound);

}  // namespace dofsp
