#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace dofsp {

/// The numbers that a rating may be. They are held exactly, as multiples of 10^-places.
struct Scale {
  std::int64_t least = 0;
  std::int64_t most = 2;
  std::int64_t step = 1;
  unsigned places = 0;

  /// From "MIN:MAX[:STEP]". Nothing gives the scale of no, maybe and yes. Throws `InputError`.
  static Scale parse(std::string_view text);
  [[nodiscard]] std::string text() const;
  /// One such multiple as a decimal.
  [[nodiscard]] std::string decimal(std::int64_t value) const;
  /// How far above the least a multiple is, if it is on the scale.
  [[nodiscard]] std::optional<std::uint32_t> steps_to(std::int64_t value) const;

  bool operator==(const Scale&) const = default;
};

/// One party's ratings: for each rank that it accepts, the steps above the scale's least.
struct Rated {
  Scale scale;
  std::vector<std::uint32_t> steps;
};

}  // namespace dofsp
