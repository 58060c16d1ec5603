#pragma once

#include <vector>

#include "algebra/large_buffer.h"
#include "protocol/core/plan.h"

namespace dofsp {

/// One XOR share of how a window's items stand: which are eligible, their keys, and which have the
/// best key so far. Each vector starts at the window's first rank.
class Standing {
 public:
  explicit Standing(const Plan& plan);

  /// The most ranks in a window.
  [[nodiscard]] std::uint64_t longest() const { return longest_; }
  /// Where an output of the question's circuit goes.
  std::uint8_t* output(std::size_t index) { return outputs_[index].data(); }
  [[nodiscard]] const std::uint8_t* key(unsigned bit) const { return outputs_[1 + bit].data(); }
  [[nodiscard]] const std::uint8_t* best() const {
    return (narrowed_ ? best_ : outputs_.front()).data();
  }
  /// Where the best items that also have the key's next bit go.
  std::uint8_t* trial() { return trial_.data(); }
  void keep_trial();
  /// The best items among these bits are no longer eligible, and the rest start level again.
  void remove_best(Range bits);

 private:
  std::uint64_t longest_ = 0;
  std::vector<LargeBuffer<std::uint8_t>> outputs_;
  LargeBuffer<std::uint8_t> best_;
  LargeBuffer<std::uint8_t> trial_;
  bool narrowed_ = false;
};

/// Bits [begin, end) of a vector, as a wire.
Bytes wire_at(const std::uint8_t* vector, Range bits);
/// A chunk of one plane of a party's input, or of a share of it.
Bytes wire_at(const Plan& plan, const BitVector& input, unsigned plane, Range chunk);

}  // namespace dofsp
