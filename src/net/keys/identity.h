#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "net/files/files.h"
#include "net/keys/hpke.h"
#include "random/crypto.h"

struct evp_pkey_st;
struct x509_st;

namespace dofsp::net {

/// Throws `InputError` unless this can name a node, a party and a file.
void check_name(std::string_view name);

/// A node's public part: a self-signed P-256 certificate, which jobs pin whole.
class Certificate {
 public:
  /// From the one line that `text` gives. Throws `InputError`.
  static Certificate parse(std::string_view line);

  [[nodiscard]] std::string text() const;
  [[nodiscard]] const std::string& pem() const { return pem_; }
  /// The name that it was made for.
  [[nodiscard]] std::string name() const;
  /// Short enough to read out over the telephone.
  [[nodiscard]] std::string fingerprint() const;
  /// What ballots are sealed to. A key from before dofsp 0.3 has none.
  [[nodiscard]] std::optional<p256::Point> sealing_key() const;
  /// The point that `verifies` uses, uncompressed.
  [[nodiscard]] std::string signing_key() const;
  [[nodiscard]] bool verifies(const Digest& digest, std::string_view signature) const;

 private:
  friend class Identity;
  explicit Certificate(x509_st* certificate);

  std::shared_ptr<x509_st> certificate_;
  std::string der_;
  std::string pem_;
};

/// A node's private key.
class Identity {
 public:
  static Identity generate(std::string_view name);
  /// Throws `InputError`.
  static Identity load(const fs::path& path);
  /// Writes a new file that only its owner can read.
  void save(NewFiles& files, const fs::path& path) const;

  [[nodiscard]] const Certificate& public_key() const { return public_key_; }
  [[nodiscard]] const std::string& private_pem() const { return private_pem_; }
  [[nodiscard]] std::string sign(const Digest& digest) const;
  /// A second key, derived from this one, that never signs.
  [[nodiscard]] SealingKey sealing_key() const;
  /// A secret for one purpose, which tells nothing of this key.
  [[nodiscard]] Key secret_for(std::string_view purpose) const;

 private:
  Identity(std::shared_ptr<evp_pkey_st> key, Certificate public_key);

  std::shared_ptr<evp_pkey_st> key_;
  Certificate public_key_;
  std::string private_pem_;
};

/// As `Certificate::verifies`, for a bare P-256 point. False if it is none.
bool point_verifies(std::string_view point, const Digest& digest, std::string_view signature);

/// The host name in every certificate. Keys are pinned, so addresses may change freely.
inline constexpr const char* kTlsName = "node.dofsp.invalid";

}  // namespace dofsp::net
