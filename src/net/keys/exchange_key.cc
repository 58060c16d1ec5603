#include "net/keys/exchange_key.h"

#include <openssl/err.h>
#include <openssl/evp.h>

#include <algorithm>

#include "protocol/core/message.h"

namespace dofsp::net {

ExchangeKey::ExchangeKey(const Key& secret)
    : key_(EVP_PKEY_new_raw_private_key(EVP_PKEY_X25519, nullptr, secret.data(), secret.size()),
           EVP_PKEY_free) {
  check_openssl(key_ != nullptr, "make an X25519 key");
}

std::string ExchangeKey::public_part() const {
  Key part{};
  std::size_t size = part.size();
  check_openssl(EVP_PKEY_get_raw_public_key(key_.get(), part.data(), &size) == 1,
                "export an X25519 key");
  return std::string(view(part));
}

Key ExchangeKey::shared_with(std::string_view other, const Digest& context) const {
  const std::shared_ptr<EVP_PKEY> peer(
      EVP_PKEY_new_raw_public_key(EVP_PKEY_X25519, nullptr,
                                  reinterpret_cast<const unsigned char*>(other.data()),
                                  other.size()),
      EVP_PKEY_free);
  const std::shared_ptr<EVP_PKEY_CTX> exchange(EVP_PKEY_CTX_new(key_.get(), nullptr),
                                               EVP_PKEY_CTX_free);
  Key secret{};
  std::size_t size = secret.size();
  const bool derived = peer && exchange && EVP_PKEY_derive_init(exchange.get()) == 1 &&
                       EVP_PKEY_derive_set_peer(exchange.get(), peer.get()) == 1 &&
                       EVP_PKEY_derive(exchange.get(), secret.data(), &size) == 1;
  ERR_clear_error();
  expect(derived, "a message is malformed: its key is not usable");
  const std::string own = public_part();
  const auto [low, high] = std::minmax<std::string_view>({own, other});
  return derive_key(view(secret),
                    view(Hasher("dofsp exchange").add(view(context)).add(low).add(high).finish()));
}

}  // namespace dofsp::net
