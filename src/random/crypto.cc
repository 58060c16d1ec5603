#include "random/crypto.h"

#include <fmt/format.h>
#include <openssl/crypto.h>
#include <openssl/err.h>
#include <openssl/evp.h>
#include <openssl/kdf.h>

#include "dofsp/error.h"

namespace dofsp {

void check_openssl(bool succeeded, std::string_view action) {
  if (succeeded) return;
  const char* reason = ERR_reason_error_string(ERR_get_error());
  throw Error(fmt::format("OpenSSL could not {}: {}", action, reason ? reason : "no reason given"));
}

namespace {

// OpenSSL would otherwise look it up for every hash, which takes longer than a short one.
const EVP_MD* sha256_method() {
  static const EVP_MD* const method = EVP_MD_fetch(nullptr, "SHA256", nullptr);
  return method;
}

}  // namespace

Hasher::Hasher(std::string_view label) : context_(EVP_MD_CTX_new(), EVP_MD_CTX_free) {
  check_openssl(context_ && EVP_DigestInit_ex(context_.get(), sha256_method(), nullptr) == 1,
                "hash");
  add(label);
}

Hasher& Hasher::add(std::string_view field) { return add(field.data(), field.size()); }

Hasher& Hasher::add(std::uint64_t number) {
  check_openssl(EVP_DigestUpdate(context_.get(), &number, sizeof number) == 1, "hash");
  return *this;
}

Hasher& Hasher::add(const void* data, std::size_t size) {
  add(std::uint64_t{size});
  check_openssl(EVP_DigestUpdate(context_.get(), data, size) == 1, "hash");
  return *this;
}

Digest Hasher::finish() {
  Digest digest{};
  check_openssl(EVP_DigestFinal_ex(context_.get(), digest.data(), nullptr) == 1, "hash");
  return digest;
}

Digest sha256(std::string_view bytes) {
  Digest digest{};
  check_openssl(
      EVP_Digest(bytes.data(), bytes.size(), digest.data(), nullptr, sha256_method(), nullptr) == 1,
      "hash");
  return digest;
}

Key derive_key(std::string_view secret, std::string_view context) {
  const std::unique_ptr<EVP_PKEY_CTX, void (*)(EVP_PKEY_CTX*)> kdf(
      EVP_PKEY_CTX_new_id(EVP_PKEY_HKDF, nullptr), EVP_PKEY_CTX_free);
  const auto* secret_bytes = reinterpret_cast<const unsigned char*>(secret.data());
  const auto* info = reinterpret_cast<const unsigned char*>(context.data());
  Key key{};
  std::size_t size = key.size();
  check_openssl(
      kdf && EVP_PKEY_derive_init(kdf.get()) == 1 &&
          EVP_PKEY_CTX_set_hkdf_md(kdf.get(), EVP_sha256()) == 1 &&
          EVP_PKEY_CTX_set1_hkdf_key(kdf.get(), secret_bytes, static_cast<int>(secret.size())) ==
              1 &&
          EVP_PKEY_CTX_add1_hkdf_info(kdf.get(), info, static_cast<int>(context.size())) == 1 &&
          EVP_PKEY_derive(kdf.get(), key.data(), &size) == 1,
      "derive a key");
  return key;
}

bool same_secret(std::string_view a, std::string_view b) {
  return a.size() == b.size() && CRYPTO_memcmp(a.data(), b.data(), a.size()) == 0;
}

std::string to_hex(std::string_view bytes) {
  std::string hex;
  for (const char byte : bytes) hex += fmt::format("{:02x}", static_cast<std::uint8_t>(byte));
  return hex;
}

}  // namespace dofsp
