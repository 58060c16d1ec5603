#include "net/server.h"

#include <utility>

#include "net/host.h"

namespace dofsp::net {

struct Server::Parts {
  Parts(const Site& site, const BitVector* set, ServerOptions options)
      : address(options.listen.empty() ? site.member().address : options.listen),
        host(site, set, std::move(options)),
        listener(site.identity, address, site.timeout,
                 [this](Incoming& call) { host.handle(call); }) {}

  std::string address;
  Host host;
  Listener listener;
};

Server::Server(const Site& site, const BitVector* set, ServerOptions options)
    : parts_(std::make_unique<Parts>(site, set, std::move(options))) {}

Server::~Server() = default;

const std::string& Server::address() const { return parts_->address; }

}  // namespace dofsp::net
