#include "algebra/prefix_hash.h"

#include <algorithm>

#include "algebra/bit_kernels.h"
#include "algebra/bytes.h"

namespace dofsp {
namespace {

constexpr std::uint64_t kStrideBlocks = 256;
constexpr std::uint64_t kStrideBits = kStrideBlocks * 128;

}  // namespace

PrefixHash::PrefixHash(Block key, std::uint64_t longest)
    : key_(key), powers_(std::min(kStrideBlocks, ceil_div(longest, 128)) + 1), checkpoints_(1) {
  powers_.back() = {1, 0};
  for (std::size_t i = powers_.size() - 1; i > 0; --i) powers_[i - 1] = multiply(powers_[i], key);
}

Block PrefixHash::absorb(Block state, const std::uint8_t* data, std::size_t blocks) const {
  const Block* power = &powers_[powers_.size() - 1 - blocks];
  return multiply(state, *power) ^ dot_blocks(data, power + 1, blocks);
}

void PrefixHash::extend(const std::uint8_t* window, std::uint64_t bits) {
  for (std::size_t done = checkpoints_.size() - 1; done < bits / kStrideBits; ++done) {
    checkpoints_.push_back(
        absorb(checkpoints_.back(), window + done * kStrideBits / 8, kStrideBlocks));
  }
}

Block PrefixHash::whole_prefix(const std::uint8_t* window, std::uint64_t bits, Place& place) const {
  const std::uint64_t stride = bits / kStrideBits, blocks = bits / 128;
  if (place.blocks > blocks || place.blocks < stride * kStrideBlocks)
    place = {stride * kStrideBlocks, checkpoints_[stride]};
  if (place.blocks < blocks)
    place = {blocks, absorb(place.state, window + 16 * place.blocks, blocks - place.blocks)};
  const Block state = place.state;
  if (bits % 128 == 0) return state;
  Block last;
  auto* last_bytes = reinterpret_cast<std::uint8_t*>(&last);
  copy_bits(last_bytes, window, bits - bits % 128, bits % 128);
  return absorb(state, last_bytes, 1);
}

// Each block after the part that is left out has multiplied that part's hash by the key.
Block PrefixHash::left_out_at(std::uint64_t bits) const {
  Block moved = left_out_, power = key_;
  for (std::uint64_t blocks = left_out_blocks_ == 0 ? 0 : ceil_div(bits, 128) - left_out_blocks_;
       blocks > 0; blocks /= 2) {
    if (blocks % 2 == 1) moved = multiply(moved, power);
    power = multiply(power, power);
  }
  return moved;
}

std::vector<Block> PrefixHash::prefixes(const std::uint8_t* window,
                                        std::span<const std::uint64_t> ends) const {
  Place place{0, checkpoints_.front()};
  std::vector<Block> hashes;
  hashes.reserve(ends.size());
  for (const std::uint64_t end : ends)
    hashes.push_back(whole_prefix(window, end, place) ^ left_out_at(end));
  return hashes;
}

Block PrefixHash::prefix(const std::uint8_t* window, std::uint64_t bits) const {
  return prefixes(window, {&bits, 1}).front();
}

void PrefixHash::start_at(const std::uint8_t* window, std::uint64_t bit) {
  Place place{0, checkpoints_.front()};
  left_out_ = whole_prefix(window, bit, place);
  left_out_blocks_ = ceil_div(bit, 128);
}

void PrefixHash::restart() {
  checkpoints_ = {Block()};
  left_out_ = {};
  left_out_blocks_ = 0;
}

void PrefixHash::next_window(const std::uint8_t* window, std::uint64_t bits) {
  const Block so_far = prefix(window, bits);
  restart();
  checkpoints_ = {so_far};
}

}  // namespace dofsp
