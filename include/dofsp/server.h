#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "dofsp/client.h"

namespace dofsp::net {

/// The two functions are called on the server's threads, perhaps several at once. A run waits for
/// them, and they must not stop the server.
struct ServerOptions {
  std::function<void(const Announcement&)> on_result{};
  /// The log. No line of it holds anything of a set, a key or a share.
  Reporter report{};
  std::string state_folder{};  ///< For NODE.state. By default, the key's folder.
  std::string pad_folder{};    ///< By default, NODE.pads beside the key.
  std::string listen{};        ///< host:port. By default, the node's address in the job.
  std::chrono::milliseconds timeout{10'000};  ///< As in `CallOptions`.
};

/// A replica, a holder or a helper. It serves on threads of its own, from when it is made until it
/// is stopped or destroyed. Any thread may call its functions.
class Server {
 public:
  /// A helper has no set. Throws `InputError`, also if the port or the node's files cannot be used.
  Server(const Job& job, const PrivateKey& key, std::optional<Set> set, ServerOptions options = {});
  Server(Server&& other) noexcept;
  Server& operator=(Server&& other) noexcept;
  ~Server();

  [[nodiscard]] std::string address() const;
  /// For later runs. Those under way keep the set that they started with.
  void replace_set(const Set& set);
  /// Gives runs under way two seconds. On return the port is free, and no callback will come.
  void stop();

 private:
  friend struct Internals;
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace dofsp::net
