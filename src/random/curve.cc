#include "random/curve.h"

#include <openssl/ec.h>
#include <openssl/err.h>
#include <openssl/obj_mac.h>

#include "algebra/bytes.h"

namespace dofsp::p256 {
namespace {

const EC_GROUP* group() {
  static const EC_GROUP* const curve = EC_GROUP_new_by_curve_name(NID_X9_62_prime256v1);
  check_openssl(curve != nullptr, "load P-256");
  return curve;
}

const std::uint8_t* data_of(std::string_view bytes) {
  return reinterpret_cast<const std::uint8_t*>(bytes.data());
}

}  // namespace

Scalar::Scalar() : number_(BN_new(), BN_clear_free) {
  check_openssl(number_ != nullptr, "make a number");
  BN_set_flags(number_.get(), BN_FLG_CONSTTIME);
}

std::optional<Scalar> Scalar::from_bytes(std::string_view bytes) {
  Scalar scalar;
  BIGNUM* number = scalar.number_.get();
  if (bytes.size() != 32 || BN_bin2bn(data_of(bytes), 32, number) == nullptr ||
      BN_is_zero(number) == 1 || BN_cmp(number, EC_GROUP_get0_order(group())) >= 0)
    return std::nullopt;
  return scalar;
}

Scalar Scalar::draw(Stream& coins) {
  for (;;) {
    if (const auto scalar = from_bytes(coins.bits(256))) return *scalar;
  }
}

std::string Scalar::bytes() const {
  Bytes made(32, '\0');
  check_openssl(BN_bn2binpad(number_.get(), raw(made), 32) == 32, "write a number");
  return made;
}

Scalar Scalar::plus_product(const Scalar& a, const Scalar& b) const {
  Scalar made;
  BIGNUM* sum = made.number_.get();
  const BIGNUM* order = EC_GROUP_get0_order(group());
  const std::unique_ptr<BN_CTX, void (*)(BN_CTX*)> scratch(BN_CTX_new(), BN_CTX_free);
  check_openssl(scratch &&
                    BN_mod_mul(sum, a.number_.get(), b.number_.get(), order, scratch.get()) == 1 &&
                    BN_mod_add(sum, sum, number_.get(), order, scratch.get()) == 1,
                "multiply numbers");
  return made;
}

Point::Point() : point_(EC_POINT_new(group()), EC_POINT_clear_free) {
  check_openssl(point_ != nullptr, "make a point");
}

Point Point::of(const Scalar& scalar) {
  Point made;
  check_openssl(EC_POINT_mul(group(), made.point_.get(), scalar.number_.get(), nullptr, nullptr,
                             nullptr) == 1,
                "multiply a point");
  return made;
}

std::optional<Point> Point::from_bytes(std::string_view bytes) {
  Point made;
  if (bytes.size() == kBytes && bytes[0] == POINT_CONVERSION_UNCOMPRESSED &&
      EC_POINT_oct2point(group(), made.point_.get(), data_of(bytes), kBytes, nullptr) == 1)
    return made;
  ERR_clear_error();
  return std::nullopt;
}

std::string Point::bytes() const {
  Bytes made(kBytes, '\0');
  made.resize(EC_POINT_point2oct(group(), point_.get(), POINT_CONVERSION_UNCOMPRESSED, raw(made),
                                 kBytes, nullptr));
  check_openssl(!made.empty(), "write a point");
  return made;
}

Point Point::operator*(const Scalar& scalar) const {
  Point made;
  check_openssl(EC_POINT_mul(group(), made.point_.get(), nullptr, point_.get(),
                             scalar.number_.get(), nullptr) == 1,
                "multiply a point");
  return made;
}

Point Point::operator+(const Point& other) const {
  Point made;
  check_openssl(
      EC_POINT_add(group(), made.point_.get(), point_.get(), other.point_.get(), nullptr) == 1,
      "add points");
  return made;
}

Point Point::operator-() const {
  Point made;
  check_openssl(EC_POINT_copy(made.point_.get(), point_.get()) == 1 &&
                    EC_POINT_invert(group(), made.point_.get(), nullptr) == 1,
                "negate a point");
  return made;
}

}  // namespace dofsp::p256
