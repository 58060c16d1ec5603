#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "algebra/bytes.h"
#include "random/curve.h"

/// HPKE (RFC 9180) for one message, in base mode, with DHKEM(P-256, HKDF-SHA256), HKDF-SHA256 and
/// AES-128-GCM. Browsers have all three, and OpenSSL 3.0 has no HPKE of its own.
namespace dofsp::net {

class SealingKey {
 public:
  /// What sealing adds: the sender's point before the ciphertext, and a tag after it.
  static constexpr std::size_t kOverhead = p256::Point::kBytes + 16;

  /// The RFC's DeriveKeyPair, from 32 or more secret bytes.
  explicit SealingKey(std::string_view seed);

  [[nodiscard]] const std::string& public_part() const { return public_; }
  /// Seals to another key's public part. This key must be fresh, and serve nothing else.
  [[nodiscard]] Bytes seal(const p256::Point& recipient, std::string_view info,
                           std::string_view plain, std::string_view associated = {}) const;
  /// Nothing unless it was sealed to this key, with this `info`.
  [[nodiscard]] std::optional<Bytes> open(std::string_view sealed, std::string_view info,
                                          std::string_view associated = {}) const;

 private:
  p256::Scalar secret_;
  std::string public_;
};

}  // namespace dofsp::net
