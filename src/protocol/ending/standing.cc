#include "protocol/ending/standing.h"

#include <algorithm>
#include <utility>

#include "algebra/bit_kernels.h"
#include "protocol/ending/schedule.h"

namespace dofsp {

Standing::Standing(const Plan& plan) {
  for (const Range window : windows_of(plan))
    longest_ = std::max(longest_, plan.levels->ranks(window).size());
  for (unsigned index = 0; index <= plan.key_bits(); ++index)
    outputs_.emplace_back(bytes_for(longest_));
  if (plan.key_bits() == 0) return;
  best_ = LargeBuffer<std::uint8_t>(bytes_for(longest_));
  trial_ = LargeBuffer<std::uint8_t>(bytes_for(longest_));
}

void Standing::keep_trial() {
  std::swap(best_, trial_);
  narrowed_ = true;
}

void Standing::remove_best(Range bits) {
  Bytes found = wire_at(best(), {bits.begin / 8 * 8, bits.end});
  raw(found)[0] &= static_cast<std::uint8_t>(0xFF << bits.begin % 8);
  std::uint8_t* eligible = output(0) + bits.begin / 8;
  xor_bytes(eligible, eligible, raw(found), found.size());
  narrowed_ = false;
}

Bytes wire_at(const std::uint8_t* vector, Range bits) {
  Bytes wire(bytes_for(bits.size()), '\0');
  copy_bits(raw(wire), vector, bits.begin, bits.size());
  return wire;
}

Bytes wire_at(const Plan& plan, const BitVector& input, unsigned plane, Range chunk) {
  const std::uint64_t start = plane_start(plan.items(), plane);
  return wire_at(input.bytes(), {start + chunk.begin, start + chunk.end});
}

}  // namespace dofsp
