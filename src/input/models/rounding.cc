#include "input/models/rounding.h"

#include <array>

namespace dofsp {
namespace {

// The powers of ten that a double holds exactly.
constexpr std::array<double, 23> kPowers = [] {
  std::array<double, 23> powers{1};
  for (std::size_t i = 1; i < powers.size(); ++i) powers[i] = 10 * powers[i - 1];
  return powers;
}();

}  // namespace

double settle_cancellation(double a, double b) {
  if (nearly_equal(a, -b)) return 0;
  const double sum = a + b;
  const double larger = std::max(std::abs(a), std::abs(b));
  // The scale that gives the larger term 14 digits before the point.
  const auto above =
      std::ranges::partition_point(kPowers, [&](double power) { return larger * power < 1e14; });
  if (above == kPowers.begin()) return sum;
  const double scale = above[-1];
  const double decimal = std::nearbyint(sum * scale) / scale;
  return std::abs(decimal - sum) <= 2e-15 * larger ? decimal : sum;
}

}  // namespace dofsp
