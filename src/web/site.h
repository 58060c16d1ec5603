#pragma once

#include <memory>
#include <string>

#include "dofsp/server.h"

/// The page on which invited people answer.
namespace dofsp::web {

struct SiteOptions {
  std::string address;  ///< host:port
  std::string certificate{};
  std::string key{};
  Reporter report{};
};

/// Every function throws `InputError`.
class Site {
 public:
  /// Checks all that it can and takes the port, before the node touches its files.
  Site(const net::Job& job, const SiteOptions& options);
  ~Site();

  /// The server must not stop before the site is destroyed.
  void start(net::Server& server);
  /// Reads the certificate and its key again, if it has them.
  bool reload();

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace dofsp::web
