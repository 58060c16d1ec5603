#include "net/keys/identity.h"

#include <absl/strings/ascii.h>
#include <absl/strings/escaping.h>
#include <fmt/format.h>
#include <openssl/core_names.h>
#include <openssl/err.h>
#include <openssl/pem.h>
#include <openssl/x509v3.h>

#include <algorithm>
#include <utility>

#include "algebra/bytes.h"
#include "text/text.h"
#include "text/unicode.h"

namespace dofsp::net {
namespace {

constexpr std::string_view kPublicPrefix = "dofsp-public-1:";
constexpr std::string_view kPrivateHeading = "dofsp-key-1";
// The sealing key is one of the certificate's names, which older programs pass over.
constexpr std::string_view kSealingPrefix = "urn:dofsp:seal-1:";

using Bio = std::unique_ptr<BIO, int (*)(BIO*)>;
using KeyContext = std::unique_ptr<EVP_PKEY_CTX, void (*)(EVP_PKEY_CTX*)>;

Bio reading(std::string_view text) {
  return {BIO_new_mem_buf(text.data(), static_cast<int>(text.size())), BIO_free};
}

template <typename Write>
std::string written(Write write) {
  const Bio bio(BIO_new(BIO_s_mem()), BIO_free);
  check_openssl(bio && write(bio.get()) == 1, "write a key");
  char* data = nullptr;
  const long size = BIO_get_mem_data(bio.get(), &data);
  return {data, static_cast<std::size_t>(size)};
}

bool extend(X509* certificate, int id, const std::string& value) {
  X509_EXTENSION* extension = X509V3_EXT_conf_nid(nullptr, nullptr, id, value.c_str());
  const bool added = extension != nullptr && X509_add_ext(certificate, extension, -1) == 1;
  X509_EXTENSION_free(extension);
  return added;
}

Key secret_of(const EVP_PKEY* key, std::string_view purpose) {
  BIGNUM* number = nullptr;
  Key secret{};
  const bool read = EVP_PKEY_get_bn_param(key, OSSL_PKEY_PARAM_PRIV_KEY, &number) == 1 &&
                    BN_bn2binpad(number, secret.data(), secret.size()) > 0;
  BN_clear_free(number);
  check_openssl(read, "read a key");
  return derive_key(view(secret), purpose);
}

SealingKey sealing_key_of(const EVP_PKEY* key) {
  return SealingKey(view(secret_of(key, "dofsp sealing key 1")));
}

bool key_verifies(EVP_PKEY* key, const Digest& digest, std::string_view signature) {
  const KeyContext context(EVP_PKEY_CTX_new(key, nullptr), EVP_PKEY_CTX_free);
  const bool valid =
      context && EVP_PKEY_verify_init(context.get()) == 1 &&
      EVP_PKEY_verify(context.get(), reinterpret_cast<const unsigned char*>(signature.data()),
                      signature.size(), digest.data(), digest.size()) == 1;
  ERR_clear_error();
  return valid;
}

int no_password(char* /*buffer*/, int /*size*/, int /*writing*/, void* /*data*/) { return -1; }

}  // namespace

void check_name(std::string_view name) {
  const auto plain = [](char c) { return absl::ascii_isalnum(static_cast<unsigned char>(c)); };
  if (!name.empty() && name.size() <= 60 && plain(name.front()) &&
      std::ranges::all_of(name,
                          [&](char c) { return plain(c) || c == '-' || c == '_' || c == '.'; })) {
    return;
  }
  throw InputError(quote(name) +
                   " cannot be a name; use up to 60 of a-z, A-Z, 0-9, '-', '_' and '.', starting "
                   "with a letter or a digit");
}

Certificate::Certificate(X509* certificate)
    : certificate_(certificate, X509_free),
      der_(written([&](BIO* bio) { return i2d_X509_bio(bio, certificate); })),
      pem_(written([&](BIO* bio) { return PEM_write_bio_X509(bio, certificate); })) {}

Certificate Certificate::parse(std::string_view line) {
  line = trim(line);

  std::string der;
  X509* certificate = nullptr;
  if (line.starts_with(kPublicPrefix) &&
      absl::Base64Unescape(std::string(line.substr(kPublicPrefix.size())), &der)) {
    certificate = d2i_X509_bio(reading(der).get(), nullptr);
  }
  if (certificate != nullptr) {
    Certificate key(certificate);
    // Its own signature shows that it was copied intact.
    if (X509_verify(certificate, X509_get0_pubkey(certificate)) == 1) return key;
  }
  ERR_clear_error();
  throw InputError(fmt::format(
      "this is not a whole public key; copy the line that starts '{}' from the node's .pub file",
      kPublicPrefix));
}

std::string Certificate::text() const {
  return std::string(kPublicPrefix) + absl::Base64Escape(der_);
}

std::string Certificate::name() const {
  std::array<char, 65> name{};
  X509_NAME_get_text_by_NID(X509_get_subject_name(certificate_.get()), NID_commonName, name.data(),
                            name.size());
  return name.data();
}

std::string Certificate::fingerprint() const {
  return to_hex(view(Hasher("dofsp fingerprint").add(der_).finish()).substr(0, 16));
}

std::optional<p256::Point> Certificate::sealing_key() const {
  const std::unique_ptr<GENERAL_NAMES, void (*)(GENERAL_NAMES*)> names(
      static_cast<GENERAL_NAMES*>(
          X509_get_ext_d2i(certificate_.get(), NID_subject_alt_name, nullptr, nullptr)),
      GENERAL_NAMES_free);
  for (int i = 0; i < sk_GENERAL_NAME_num(names.get()); ++i) {
    const GENERAL_NAME* name = sk_GENERAL_NAME_value(names.get(), i);
    if (name->type != GEN_URI) continue;
    const ASN1_STRING* value = name->d.uniformResourceIdentifier;
    const std::string uri(reinterpret_cast<const char*>(ASN1_STRING_get0_data(value)),
                          static_cast<std::size_t>(ASN1_STRING_length(value)));
    if (std::string point; uri.starts_with(kSealingPrefix) &&
                           absl::WebSafeBase64Unescape(uri.substr(kSealingPrefix.size()), &point))
      return p256::Point::from_bytes(point);
  }
  return std::nullopt;
}

std::string Certificate::signing_key() const {
  const ASN1_BIT_STRING* bits = X509_get0_pubkey_bitstr(certificate_.get());
  return {reinterpret_cast<const char*>(ASN1_STRING_get0_data(bits)),
          static_cast<std::size_t>(ASN1_STRING_length(bits))};
}

bool Certificate::verifies(const Digest& digest, std::string_view signature) const {
  return key_verifies(X509_get0_pubkey(certificate_.get()), digest, signature);
}

bool point_verifies(std::string_view point, const Digest& digest, std::string_view signature) {
  if (!p256::Point::from_bytes(point)) return false;
  std::string curve = "P-256", bytes(point);
  std::array parameters = {
      OSSL_PARAM_construct_utf8_string(OSSL_PKEY_PARAM_GROUP_NAME, curve.data(), 0),
      OSSL_PARAM_construct_octet_string(OSSL_PKEY_PARAM_PUB_KEY, bytes.data(), bytes.size()),
      OSSL_PARAM_construct_end()};
  const KeyContext context(EVP_PKEY_CTX_new_from_name(nullptr, "EC", nullptr), EVP_PKEY_CTX_free);
  EVP_PKEY* key = nullptr;
  check_openssl(
      context && EVP_PKEY_fromdata_init(context.get()) == 1 &&
          EVP_PKEY_fromdata(context.get(), &key, EVP_PKEY_PUBLIC_KEY, parameters.data()) == 1,
      "read a key");
  const std::shared_ptr<EVP_PKEY> owner(key, EVP_PKEY_free);
  return key_verifies(key, digest, signature);
}

Identity::Identity(std::shared_ptr<EVP_PKEY> key, Certificate public_key)
    : key_(std::move(key)), public_key_(std::move(public_key)), private_pem_(written([&](BIO* bio) {
        return PEM_write_bio_PrivateKey(bio, key_.get(), nullptr, nullptr, 0, nullptr, nullptr);
      })) {}

Identity Identity::generate(std::string_view name) {
  check_name(name);
  const std::shared_ptr<EVP_PKEY> key(EVP_PKEY_Q_keygen(nullptr, nullptr, "EC", "P-256"),
                                      EVP_PKEY_free);
  std::unique_ptr<X509, void (*)(X509*)> owner(X509_new(), X509_free);
  X509* certificate = owner.get();
  // It never expires: a pinned key is retired by changing the job, and no clock can break a run.
  check_openssl(
      key && owner && X509_set_version(certificate, X509_VERSION_3) == 1 &&
          ASN1_INTEGER_set(X509_get_serialNumber(certificate), 1) == 1 &&
          ASN1_TIME_set_string_X509(X509_getm_notBefore(certificate), "19700101000000Z") == 1 &&
          ASN1_TIME_set_string_X509(X509_getm_notAfter(certificate), "99991231235959Z") == 1 &&
          X509_NAME_add_entry_by_NID(X509_get_subject_name(certificate), NID_commonName,
                                     MBSTRING_ASC,
                                     reinterpret_cast<const unsigned char*>(name.data()),
                                     static_cast<int>(name.size()), -1, 0) == 1 &&
          X509_set_issuer_name(certificate, X509_get_subject_name(certificate)) == 1 &&
          X509_set_pubkey(certificate, key.get()) == 1 &&
          extend(certificate, NID_basic_constraints, "critical,CA:FALSE") &&
          extend(certificate, NID_subject_alt_name,
                 fmt::format("DNS:{},URI:{}{}", kTlsName, kSealingPrefix,
                             absl::WebSafeBase64Escape(sealing_key_of(key.get()).public_part()))) &&
          X509_sign(certificate, key.get(), EVP_sha256()) > 0,
      "make a key");
  return {key, Certificate(owner.release())};
}

Identity Identity::load(const fs::path& path) {
  const Text text = read_key_text(path);
  if (text.content.starts_with(kPublicPrefix))
    throw InputError(text.name + ": this is a public key; give the .key file");
  const std::shared_ptr<EVP_PKEY> key(
      PEM_read_bio_PrivateKey(reading(text.content).get(), nullptr, no_password, nullptr),
      EVP_PKEY_free);
  X509* certificate = PEM_read_bio_X509(reading(text.content).get(), nullptr, no_password, nullptr);
  std::optional<Certificate> public_key;
  if (certificate != nullptr) public_key = Certificate(certificate);
  if (trim(text.content.substr(0, text.content.find('\n'))) != kPrivateHeading || !key ||
      !public_key || X509_check_private_key(public_key->certificate_.get(), key.get()) != 1) {
    ERR_clear_error();
    throw InputError(text.name +
                     ": this is not a key that this dofsp can read, or the file is damaged; give a "
                     ".key file from `dofsp keygen`");
  }
  // The two signatures are the file's checksum.
  Identity identity(key, std::move(*public_key));
  if (X509_verify(certificate, X509_get0_pubkey(certificate)) != 1 ||
      !identity.public_key().verifies({1}, identity.sign({1}))) {
    ERR_clear_error();
    throw DamagedFile(text.name, "its parts do not fit; restore it, or make a new key and job");
  }
  return identity;
}

void Identity::save(NewFiles& files, const fs::path& path) const {
  files.write(path, fmt::format("{}\n{}{}", kPrivateHeading, private_pem(), public_key_.pem()),
              true);
}

SealingKey Identity::sealing_key() const { return sealing_key_of(key_.get()); }

Key Identity::secret_for(std::string_view purpose) const { return secret_of(key_.get(), purpose); }

std::string Identity::sign(const Digest& digest) const {
  const KeyContext context(EVP_PKEY_CTX_new(key_.get(), nullptr), EVP_PKEY_CTX_free);
  auto size = static_cast<std::size_t>(EVP_PKEY_get_size(key_.get()));
  Bytes signature(size, '\0');
  check_openssl(
      context && EVP_PKEY_sign_init(context.get()) == 1 &&
          EVP_PKEY_sign(context.get(), raw(signature), &size, digest.data(), digest.size()) == 1,
      "sign");
  signature.resize(size);
  return signature;
}

}  // namespace dofsp::net
