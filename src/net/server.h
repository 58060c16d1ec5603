#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "net/site.h"

namespace dofsp::net {

struct ServerOptions {
  fs::path state_file;
  fs::path pad_folder{};
  std::string listen{};  ///< The node's address in the job by default.
  /// Both are called from several threads. No line holds anything of a set, key or share.
  std::function<void(const std::string& line)> log{};
  std::function<void(const Request&, const Outcome&)> announced{};
};

/// A replica or a holder, serving until destroyed.
class Server {
 public:
  /// `set` is in rank order; a helper has none. It and `site` must outlive the server.
  Server(const Site& site, const BitVector* set, ServerOptions options);
  ~Server();

  [[nodiscard]] const std::string& address() const;

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace dofsp::net
