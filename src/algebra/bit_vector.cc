#include "algebra/bit_vector.h"

#include <utility>

#include "algebra/bit_kernels.h"
#include "algebra/large_buffer.h"

namespace dofsp {

BitVector::BitVector(std::uint64_t size) : size_(size) {
  reserve_large(words_, ceil_div(size, 64));
  words_.resize(ceil_div(size, 64));
}

BitVector::BitVector(std::vector<std::uint64_t> words, std::uint64_t size)
    : words_(std::move(words)), size_(size) {
  if (size % 64 != 0) words_.back() &= (std::uint64_t{1} << (size % 64)) - 1;
}

std::uint64_t BitVector::count() const { return count_ones(bytes(), byte_size()); }

std::uint64_t BitVector::next_one(std::uint64_t from) const {
  for (; from < size_; from = (from / 64 + 1) * 64) {
    const std::uint64_t word = words_[from / 64] >> (from % 64);
    if (word != 0) return from + static_cast<unsigned>(std::countr_zero(word));
  }
  return size_;
}

const std::uint8_t* BitVector::slice(std::uint64_t begin, std::uint64_t end, Bytes& scratch) const {
  if (begin % 8 == 0 && (end % 8 == 0 || end == size_)) return bytes() + begin / 8;
  scratch.resize(bytes_for(end - begin));
  copy_bits(raw(scratch), bytes(), begin, end - begin);
  return raw(scratch);
}

}  // namespace dofsp
