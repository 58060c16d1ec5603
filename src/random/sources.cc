#include "random/sources.h"

#include <openssl/evp.h>
#include <sys/random.h>

#include <algorithm>
#include <cerrno>
#include <utility>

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

KeyStream::KeyStream(const Key& key, unsigned lanes)
    : cipher_(EVP_CIPHER_CTX_new(), EVP_CIPHER_CTX_free),
      wide_(lanes > 1 ? std::make_unique<WideCtr>(key, lanes) : nullptr) {
  const std::array<std::uint8_t, 16> counter{};
  check_openssl(cipher_ && EVP_EncryptInit_ex(cipher_.get(), EVP_aes_256_ctr(), nullptr, key.data(),
                                              counter.data()) == 1,
                "start AES-CTR");
}

void KeyStream::skip(std::uint64_t bytes) {
  position_ += bytes;
  in_step_ = false;
}

void KeyStream::apply(std::uint8_t* data, std::size_t size) {
  if (!wide_ || size < 2 * WideCtr::kStep) return apply_by_openssl(data, size);
  const std::size_t head = (0 - position_) % 16, steps = (size - head) / WideCtr::kStep,
                    tail = (size - head) % WideCtr::kStep;
  apply_by_openssl(data, head);
  wide_->apply(position_ / 16, data + head, steps);
  skip(steps * WideCtr::kStep);
  apply_by_openssl(data + size - tail, tail);
}

void KeyStream::apply_by_openssl(std::uint8_t* data, std::size_t size) {
  const auto run = [this](std::uint8_t* bytes, std::size_t count) {
    int length = static_cast<int>(count);
    check_openssl(EVP_EncryptUpdate(cipher_.get(), bytes, &length, bytes, length) == 1,
                  "run AES-CTR");
  };
  if (size > 0 && !std::exchange(in_step_, true)) {
    std::array<std::uint8_t, 16> counter{};
    for (unsigned i = 0; i < 8; ++i)
      counter[15 - i] = static_cast<std::uint8_t>(position_ / 16 >> 8 * i);
    check_openssl(EVP_EncryptInit_ex(cipher_.get(), nullptr, nullptr, nullptr, counter.data()) == 1,
                  "seek in AES-CTR");
    run(counter.data(), position_ % 16);
  }
  constexpr std::size_t kMost = 1 << 30;
  for (std::size_t done = 0; done < size; done += kMost)
    run(data + done, std::min(kMost, size - done));
  position_ += size;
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
