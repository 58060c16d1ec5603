#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "random/crypto.h"
#include "random/stream.h"

struct bignum_st;
struct ec_point_st;

/// Thin wrappers around OpenSSL's P-256.
namespace dofsp::p256 {

/// A number below the group's order. It is wiped when it goes.
class Scalar {
 public:
  /// From 32 bytes, highest first. Nothing for 0, or for the order and above.
  static std::optional<Scalar> from_bytes(std::string_view bytes);
  static Scalar draw(Stream& coins);
  [[nodiscard]] std::string bytes() const;
  /// this + a * b
  [[nodiscard]] Scalar plus_product(const Scalar& a, const Scalar& b) const;

 private:
  friend class Point;
  Scalar();

  std::shared_ptr<bignum_st> number_;
};

class Point {
 public:
  static constexpr std::size_t kBytes = 65;

  /// That multiple of the generator.
  static Point of(const Scalar& scalar);
  /// Nothing unless the bytes are an uncompressed point of the curve.
  static std::optional<Point> from_bytes(std::string_view bytes);
  /// Uncompressed. The identity is one zero byte.
  [[nodiscard]] std::string bytes() const;

  Point operator*(const Scalar& scalar) const;
  Point operator+(const Point& other) const;
  Point operator-() const;

 private:
  Point();

  std::shared_ptr<ec_point_st> point_;
};

}  // namespace dofsp::p256
