#include "web/http/callers.h"

#include <netinet/in.h>

#include "net/transport/port.h"

namespace dofsp::web {

std::string Callers::name_of(int socket) const {
  sockaddr_storage peer{};
  socklen_t size = sizeof peer;
  getpeername(socket, reinterpret_cast<sockaddr*>(&peer), &size);
  if (limits_.trusts_loopback && net::is_loopback(peer)) return {};
  if (peer.ss_family == AF_INET)
    return {reinterpret_cast<const char*>(&reinterpret_cast<sockaddr_in&>(peer).sin_addr), 4};
  const in6_addr& address = reinterpret_cast<sockaddr_in6&>(peer).sin6_addr;
  const std::string bytes(reinterpret_cast<const char*>(&address), sizeof address);
  return IN6_IS_ADDR_V4MAPPED(&address) ? bytes.substr(12) : bytes.substr(0, 8);
}

bool Callers::enter(const std::string& caller) {
  if (connections_ >= limits_.connections) return false;
  if (uses_.size() > 4 * limits_.connections) {
    for (auto use = uses_.begin(); use != uses_.end();) {
      const bool idle =
          use->second.connections == 0 && use->second.requests.is_full(limits_.requests_each);
      use = idle ? uses_.erase(use) : std::next(use);
    }
  }
  Use& use = uses_[caller];
  if (!caller.empty() && (use.connections >= limits_.connections_each || !may_ask(caller)))
    return false;
  ++use.connections;
  ++connections_;
  return true;
}

void Callers::leave(const std::string& caller) {
  --uses_[caller].connections;
  --connections_;
}

bool Callers::may_ask(const std::string& caller) {
  return caller.empty() || uses_[caller].requests.spend(limits_.requests_each);
}

bool Callers::may_stay(const std::string& caller) {
  return 2 * connections_ <= limits_.connections &&
         (caller.empty() || 2 * uses_[caller].connections <= limits_.connections_each);
}

}  // namespace dofsp::web
