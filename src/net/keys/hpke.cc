#include "net/keys/hpke.h"

#include <openssl/err.h>
#include <openssl/evp.h>
#include <openssl/hmac.h>

namespace dofsp::net {
namespace {

using namespace std::string_literals;

constexpr int kTagBytes = 16;

Bytes hmac(const Bytes& key, const Bytes& data) {
  Bytes mac(sizeof(Digest), '\0');
  check_openssl(HMAC(EVP_sha256(), key.data(), static_cast<int>(key.size()), raw(data), data.size(),
                     raw(mac), nullptr) != nullptr,
                "compute an HMAC");
  return mac;
}

// The RFC's LabeledExtract and LabeledExpand. Nothing here expands past one block.
struct LabeledKdf {
  std::string suite;

  [[nodiscard]] Bytes extract(const Bytes& salt, const char* label, std::string_view input) const {
    return hmac(salt, "HPKE-v1" + suite + label + Bytes(input));
  }
  [[nodiscard]] Bytes expand(const Bytes& key, const char* label, const Bytes& info,
                             char size) const {
    return hmac(key, Bytes{'\0', size} + "HPKE-v1" + suite + label + info + '\1')
        .substr(0, static_cast<std::size_t>(size));
  }
};

LabeledKdf kem_kdf() { return {"KEM\x00\x10"s}; }

p256::Scalar derive_secret(std::string_view seed) {
  const Bytes key = kem_kdf().extract({}, "dkp_prk", seed);
  for (char counter = 0;; ++counter) {
    if (const auto secret =
            p256::Scalar::from_bytes(kem_kdf().expand(key, "candidate", {counter}, 32)))
      return *secret;
  }
}

// AES-128-GCM under the key and nonce of the first message.
class FirstMessage {
 public:
  FirstMessage(const p256::Point& shared, const Bytes& points, std::string_view info,
               std::string_view associated, bool seals) {
    const Bytes agreed =
        kem_kdf().expand(kem_kdf().extract({}, "eae_prk", shared.bytes().substr(1, 32)),
                         "shared_secret", points, 32);
    const LabeledKdf kdf{"HPKE\x00\x10\x00\x01\x00\x01"s};
    const Bytes context =
        '\0' + kdf.extract({}, "psk_id_hash", {}) + kdf.extract({}, "info_hash", info);
    const Bytes secret = kdf.extract(agreed, "secret", {});
    check_openssl(cipher_ && EVP_CipherInit_ex(cipher_.get(), EVP_aes_128_gcm(), nullptr,
                                               raw(kdf.expand(secret, "key", context, 16)),
                                               raw(kdf.expand(secret, "base_nonce", context, 12)),
                                               seals ? 1 : 0) == 1,
                  "start AES-GCM");
    add(associated, nullptr);
  }

  void add(std::string_view text, std::uint8_t* out) {
    int size = static_cast<int>(text.size());
    check_openssl(size == 0 || EVP_CipherUpdate(cipher_.get(), out, &size,
                                                reinterpret_cast<const std::uint8_t*>(text.data()),
                                                size) == 1,
                  "run AES-GCM");
  }
  bool finish() {
    int none = 0;
    return EVP_CipherFinal_ex(cipher_.get(), nullptr, &none) == 1;
  }
  bool tag(int direction, std::uint8_t* bytes) {
    return EVP_CIPHER_CTX_ctrl(cipher_.get(), direction, kTagBytes, bytes) == 1;
  }

 private:
  std::unique_ptr<EVP_CIPHER_CTX, void (*)(EVP_CIPHER_CTX*)> cipher_{EVP_CIPHER_CTX_new(),
                                                                     EVP_CIPHER_CTX_free};
};

}  // namespace

SealingKey::SealingKey(std::string_view seed)
    : secret_(derive_secret(seed)), public_(p256::Point::of(secret_).bytes()) {}

Bytes SealingKey::seal(const p256::Point& recipient, std::string_view info, std::string_view plain,
                       std::string_view associated) const {
  FirstMessage message(recipient * secret_, public_ + recipient.bytes(), info, associated, true);
  Bytes sealed = public_;
  sealed.resize(plain.size() + kOverhead);
  message.add(plain, raw(sealed) + public_.size());
  check_openssl(message.finish() &&
                    message.tag(EVP_CTRL_GCM_GET_TAG, raw(sealed) + sealed.size() - kTagBytes),
                "seal");
  return sealed;
}

std::optional<Bytes> SealingKey::open(std::string_view sealed, std::string_view info,
                                      std::string_view associated) const {
  const auto sender = p256::Point::from_bytes(sealed.substr(0, p256::Point::kBytes));
  if (!sender || sealed.size() < kOverhead) return std::nullopt;
  FirstMessage message(*sender * secret_, sender->bytes() + public_, info, associated, false);
  Bytes plain(sealed.size() - kOverhead, '\0'), tag(sealed.substr(sealed.size() - kTagBytes));
  message.add(sealed.substr(p256::Point::kBytes, plain.size()), raw(plain));
  if (message.tag(EVP_CTRL_GCM_SET_TAG, raw(tag)) && message.finish()) return plain;
  ERR_clear_error();
  return std::nullopt;
}

}  // namespace dofsp::net
