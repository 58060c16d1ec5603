#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "algebra/gf128.h"

namespace dofsp {

/// A polynomial hash of every prefix of a growing bit string. It is linear, so two XOR shares
/// hash alike where their XOR is zero. The string comes in windows, of which only the current one
/// need stay in memory.
class PrefixHash {
 public:
  /// `longest` is the most bits that a window will hold.
  PrefixHash(Block key, std::uint64_t longest);

  /// Takes in the window's first `bits` bits, most of them while they are still in cache.
  void extend(const std::uint8_t* window, std::uint64_t bits);
  /// The hash of all earlier windows and this one's first `bits` bits, which are taken in.
  [[nodiscard]] Block prefix(const std::uint8_t* window, std::uint64_t bits) const;
  /// The same for many `ends`. Where they ascend, each starts from the last.
  [[nodiscard]] std::vector<Block> prefixes(const std::uint8_t* window,
                                            std::span<const std::uint64_t> ends) const;
  /// From now on, leaves out all that comes before this bit of the window, which is taken in.
  void start_at(const std::uint8_t* window, std::uint64_t bit);
  /// Forgets all that it took in.
  void restart();
  /// Ends the window at `bits` bits and starts the next.
  void next_window(const std::uint8_t* window, std::uint64_t bits);

 private:
  [[nodiscard]] Block absorb(Block state, const std::uint8_t* data, std::size_t blocks) const;
  /// The state after so many whole blocks of the window.
  struct Place {
    std::uint64_t blocks;
    Block state;
  };
  /// It moves `place` to the last whole block before `bits`.
  [[nodiscard]] Block whole_prefix(const std::uint8_t* window, std::uint64_t bits,
                                   Place& place) const;
  [[nodiscard]] Block left_out_at(std::uint64_t bits) const;

  Block key_;
  std::vector<Block> powers_;          // key^n down to key^0
  std::vector<Block> checkpoints_;     // the state before each stride of the window
  Block left_out_;                     // the hash of what `start_at` passed over,
  std::uint64_t left_out_blocks_ = 0;  // which ends in this block of the window
};

}  // namespace dofsp
