#pragma once

#include <algorithm>
#include <cmath>

/// Arithmetic in doubles that behaves as decimal arithmetic would. docs/models.md states the rule.
namespace dofsp {

inline bool is_whole(double value) {
  return std::abs(value) <= 0x1p53 && static_cast<double>(static_cast<long long>(value)) == value;
}

/// Equal but for rounding error. Different whole numbers never are.
inline bool nearly_equal(double a, double b) {
  const double gap = std::abs(a - b);
  if (gap > 1e-13 * std::max(std::abs(a), std::abs(b))) return false;
  return a == b || (std::isfinite(gap) && !(is_whole(a) && is_whole(b)));
}

double settle_cancellation(double a, double b);

/// a + b. Cancellation magnifies the terms' rounding error, so it is removed there.
inline double decimal_sum(double a, double b) {
  const double sum = a + b;
  return 4 * std::abs(sum) < std::abs(a) ? settle_cancellation(a, b) : sum;
}

/// The whole number that a value nearly equals, or else the value.
inline double settle_whole(double value) {
  const double whole = std::nearbyint(value);
  return nearly_equal(value, whole) ? whole : value;
}

}  // namespace dofsp
