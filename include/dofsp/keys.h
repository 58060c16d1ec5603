#pragma once

#include <iosfwd>
#include <memory>
#include <string>

#include "dofsp/options.h"

/// Keys are immutable and cheap to copy. Every function throws `InputError` on bad input.
namespace dofsp::net {

class Certificate;
class Identity;
struct Internals;

/// The part of a node's key that goes into a job.
class PublicKey {
 public:
  /// From the one line that `text` gives.
  static PublicKey parse(const std::string& line);
  /// From a .pub file.
  static PublicKey read(const std::string& path);

  [[nodiscard]] std::string text() const;
  /// The name of the node that it was made for.
  [[nodiscard]] std::string name() const;
  /// Short enough to read out over the telephone.
  [[nodiscard]] std::string fingerprint() const;

 private:
  friend struct Internals;
  explicit PublicKey(const Certificate& certificate);

  std::shared_ptr<const Certificate> certificate_;
};

/// A node's secret. Nothing here gives it out, and it prints as its name alone.
class PrivateKey {
 public:
  /// Makes a key for the node NAME, and writes `stem`.key and `stem`.pub, where `stem` is NAME or
  /// FOLDER/NAME. It replaces no file.
  static PrivateKey create(const std::string& stem);
  /// From a .key file. One that every user can read gets a warning.
  static PrivateKey read(const std::string& path, const Reporter& report = {});

  [[nodiscard]] PublicKey public_key() const;

 private:
  friend struct Internals;
  PrivateKey(const Identity& identity, std::string path);

  std::shared_ptr<const Identity> identity_;
  std::string path_;
};

std::ostream& operator<<(std::ostream& out, const PrivateKey& key);

}  // namespace dofsp::net
