#pragma once

#include <memory>

#include "random/crypto.h"
#include "random/stream.h"
#include "random/wide_ctr.h"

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
  /// With one lane, OpenSSL does it all.
  explicit KeyStream(const Key& key, unsigned lanes = WideCtr::lanes_here());
  void skip(std::uint64_t bytes) override;

 private:
  void apply(std::uint8_t* data, std::size_t size) override;
  void apply_by_openssl(std::uint8_t* data, std::size_t size);

  std::unique_ptr<evp_cipher_ctx_st, void (*)(evp_cipher_ctx_st*)> cipher_;
  std::unique_ptr<WideCtr> wide_;
  std::uint64_t position_ = 0;
  bool in_step_ = true;  // whether `cipher_` is at that position
};

Key draw_key(Stream& stream);
/// A fresh key from the operating system.
Key system_key();

}  // namespace dofsp
