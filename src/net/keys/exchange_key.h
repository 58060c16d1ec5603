#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "random/crypto.h"

struct evp_pkey_st;

namespace dofsp::net {

/// An X25519 key.
class ExchangeKey {
 public:
  explicit ExchangeKey(const Key& secret);

  [[nodiscard]] std::string public_part() const;
  /// A key that only this side and the owner of `other` can compute. Throws `ProtocolError`.
  [[nodiscard]] Key shared_with(std::string_view other, const Digest& context) const;

 private:
  std::shared_ptr<evp_pkey_st> key_;
};

}  // namespace dofsp::net
