#include "dofsp/keys.h"

#include <ostream>
#include <utility>

#include "api/net/internals.h"
#include "text/unicode.h"

namespace dofsp::net {

PublicKey::PublicKey(const Certificate& certificate)
    : certificate_(std::make_shared<Certificate>(certificate)) {}

PublicKey PublicKey::parse(const std::string& line) { return PublicKey(Certificate::parse(line)); }

PublicKey PublicKey::read(const std::string& path) {
  const Text text = read_text(path);
  try {
    return parse(text.content);
  } catch (const InputError& error) {
    text.fail(0, error.what());
  }
}

std::string PublicKey::text() const { return certificate_->text(); }

std::string PublicKey::name() const { return certificate_->name(); }

std::string PublicKey::fingerprint() const { return certificate_->fingerprint(); }

PrivateKey::PrivateKey(const Identity& identity, std::string path)
    : identity_(std::make_shared<Identity>(identity)), path_(std::move(path)) {}

PrivateKey PrivateKey::create(const std::string& stem) {
  const Identity identity = Identity::generate(fs::path(stem).filename().string());
  NewFiles files;
  identity.save(files, stem + ".key");
  files.write(stem + ".pub", identity.public_key().text() + "\n");
  files.keep();
  return {identity, stem + ".key"};
}

PrivateKey PrivateKey::read(const std::string& path, const Reporter& report) {
  const Identity identity = Identity::load(path);
  std::error_code ignored;
  const fs::file_status status = fs::status(path, ignored);
  if (fs::is_regular_file(status) &&
      (status.permissions() & fs::perms::others_read) != fs::perms::none)
    tell(report, Severity::kWarning,
         path + ": every user can read this private key; run chmod 600 on it");
  return {identity, path};
}

PublicKey PrivateKey::public_key() const { return Internals::public_key(identity_->public_key()); }

std::ostream& operator<<(std::ostream& out, const PrivateKey& key) {
  return out << "PrivateKey(" << printable(key.public_key().name()) << ", redacted)";
}

}  // namespace dofsp::net
