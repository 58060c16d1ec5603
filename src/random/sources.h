#pragma once

#include <memory>

#include "random/crypto.h"
#include "random/stream.h"

struct evp_cipher_ctx_st;

namespace dofsp {

/// Bytes straight from the operating system.
class SystemStream final : public ByteStream {
 public:
  void skip(std::uint64_t /*bytes*/) override {}

 private:
  void apply(std::uint8_t* data, std::size_t size) override;
};

/// The AES-256-CTR keystream of a key that serves nothing else.
class KeyStream final : public ByteStream {
 public:
  explicit KeyStream(const Key& key);
  void skip(std::uint64_t bytes) override;

 private:
  void apply(std::uint8_t* data, std::size_t size) override;

  std::unique_ptr<evp_cipher_ctx_st, void (*)(evp_cipher_ctx_st*)> cipher_;
  std::uint64_t position_ = 0;
};

Key draw_key(Stream& stream);
/// A fresh key from the operating system.
Key system_key();

}  // namespace dofsp
