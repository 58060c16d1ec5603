#pragma once

#include <bit>
#include <cstdint>
#include <vector>

#include "algebra/bytes.h"

namespace dofsp {

/// Packed bits. The last word's spare bits are always zero.
class BitVector {
 public:
  BitVector() = default;
  explicit BitVector(std::uint64_t size);
  /// Takes exactly ceil(size / 64) words, and drops their spare bits.
  BitVector(std::vector<std::uint64_t> words, std::uint64_t size);

  [[nodiscard]] std::uint64_t size() const { return size_; }
  [[nodiscard]] std::size_t byte_size() const { return bytes_for(size_); }
  [[nodiscard]] std::uint8_t* bytes() { return reinterpret_cast<std::uint8_t*>(words_.data()); }
  [[nodiscard]] const std::uint8_t* bytes() const {
    return reinterpret_cast<const std::uint8_t*>(words_.data());
  }

  [[nodiscard]] bool test(std::uint64_t index) const { return bit_at(bytes(), index); }
  void set(std::uint64_t index) { words_[index / 64] |= std::uint64_t{1} << (index % 64); }
  [[nodiscard]] std::uint64_t count() const;
  /// The first one at or after `from`, or `size()`.
  [[nodiscard]] std::uint64_t next_one(std::uint64_t from) const;

  /// Bits [begin, end), starting at bit 0, with the last byte's spare bits zero. It points into
  /// the vector where it can, and otherwise into `scratch`.
  const std::uint8_t* slice(std::uint64_t begin, std::uint64_t end, Bytes& scratch) const;

  template <typename Visit>
  void for_each_one(Visit visit) const {
    for (std::size_t i = 0; i < words_.size(); ++i) {
      for (std::uint64_t word = words_[i]; word != 0; word &= word - 1) {
        visit(i * 64 + static_cast<unsigned>(std::countr_zero(word)));
      }
    }
  }

  bool operator==(const BitVector&) const = default;

 private:
  std::vector<std::uint64_t> words_;
  std::uint64_t size_ = 0;
};

}  // namespace dofsp
