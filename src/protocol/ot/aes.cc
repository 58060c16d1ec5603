#include "protocol/ot/aes.h"

#include <openssl/evp.h>

#include "random/crypto.h"

namespace dofsp::ot {

Aes::Aes(Block key) : cipher_(EVP_CIPHER_CTX_new(), EVP_CIPHER_CTX_free) {
  check_openssl(
      cipher_ && EVP_EncryptInit_ex(cipher_.get(), EVP_aes_128_ecb(), nullptr,
                                    reinterpret_cast<const std::uint8_t*>(&key), nullptr) == 1,
      "start AES");
}

void Aes::encrypt(Block* blocks, std::size_t count) const {
  auto* bytes = reinterpret_cast<std::uint8_t*>(blocks);
  int size = static_cast<int>(count * sizeof(Block));
  check_openssl(EVP_EncryptUpdate(cipher_.get(), bytes, &size, bytes, size) == 1, "run AES");
}

}  // namespace dofsp::ot
