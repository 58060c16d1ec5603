#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

struct evp_md_ctx_st;

/// Thin wrappers around OpenSSL's hashing and key derivation.
namespace dofsp {

using Key = std::array<std::uint8_t, 32>;
using Digest = std::array<std::uint8_t, 32>;

inline std::string_view view(const Key& key) {
  return {reinterpret_cast<const char*>(key.data()), key.size()};
}

/// The key at the start of these bytes, of which there must be enough.
inline Key to_key(std::string_view bytes) {
  Key key{};
  bytes.copy(reinterpret_cast<char*>(key.data()), key.size());
  return key;
}

/// Throws unless an OpenSSL call reported success.
void check_openssl(bool succeeded, std::string_view action);

/// SHA-256 over a sequence of fields. Each carries its length, so no two sequences collide.
class Hasher {
 public:
  explicit Hasher(std::string_view label);
  Hasher& add(std::string_view field);
  Hasher& add(std::uint64_t number);
  Hasher& add(const void* data, std::size_t size);
  Digest finish();

 private:
  std::unique_ptr<evp_md_ctx_st, void (*)(evp_md_ctx_st*)> context_;
};

/// Of the bytes alone, as another program would compute it.
Digest sha256(std::string_view bytes);

/// HKDF-SHA-256.
Key derive_key(std::string_view secret, std::string_view context);

/// Compares in constant time.
bool same_secret(std::string_view a, std::string_view b);

std::string to_hex(std::string_view bytes);

}  // namespace dofsp
