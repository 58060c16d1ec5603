#include "random/sources.h"

#include <openssl/evp.h>
#include <sys/random.h>

#include <algorithm>
#include <cerrno>

#include "algebra/bit_kernels.h"
#include "dofsp/error.h"

namespace dofsp {

void SystemStream::apply(std::uint8_t* data, std::size_t size) {
  std::array<std::uint8_t, 16384> fresh;
  while (size > 0) {
    const ssize_t got = getrandom(fresh.data(), std::min(size, fresh.size()), 0);
    if (got < 0 && errno == EINTR) continue;
    if (got < 0) throw Error("the operating system gave no random bytes");
    xor_bytes(data, data, fresh.data(), static_cast<std::size_t>(got));
    data += got;
    size -= static_cast<std::size_t>(got);
  }
}

KeyStream::KeyStream(const Key& key) : cipher_(EVP_CIPHER_CTX_new(), EVP_CIPHER_CTX_free) {
  const std::array<std::uint8_t, 16> counter{};
  check_openssl(cipher_ && EVP_EncryptInit_ex(cipher_.get(), EVP_aes_256_ctr(), nullptr, key.data(),
                                              counter.data()) == 1,
                "start AES-CTR");
}

void KeyStream::skip(std::uint64_t bytes) {
  const std::uint64_t target = position_ + bytes;
  std::array<std::uint8_t, 16> counter{};
  for (unsigned i = 0; i < 8; ++i)
    counter[15 - i] = static_cast<std::uint8_t>(target / 16 >> 8 * i);
  check_openssl(EVP_EncryptInit_ex(cipher_.get(), nullptr, nullptr, nullptr, counter.data()) == 1,
                "seek in AES-CTR");
  position_ = target - target % 16;
  apply(counter.data(), target % 16);
}

void KeyStream::apply(std::uint8_t* data, std::size_t size) {
  position_ += size;
  while (size > 0) {
    int step = static_cast<int>(std::min<std::size_t>(size, 1 << 30));
    check_openssl(EVP_EncryptUpdate(cipher_.get(), data, &step, data, step) == 1, "run AES-CTR");
    data += step;
    size -= static_cast<std::size_t>(step);
  }
}

Key draw_key(Stream& stream) {
  Key key{};
  stream.mask(key.data(), 8 * key.size());
  return key;
}

Key system_key() {
  SystemStream system;
  return draw_key(system);
}

}  // namespace dofsp
