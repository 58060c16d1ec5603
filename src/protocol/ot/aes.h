#pragma once

#include <memory>

#include "algebra/gf128.h"

struct evp_cipher_ctx_st;

namespace dofsp::ot {

/// AES-128 on many blocks at once, by OpenSSL.
class Aes {
 public:
  explicit Aes(Block key);

  void encrypt(Block* blocks, std::size_t count) const;

 private:
  std::shared_ptr<evp_cipher_ctx_st> cipher_;
};

}  // namespace dofsp::ot
