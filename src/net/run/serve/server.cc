#include "net/run/serve/server.h"

#include <utility>

#include "net/run/serve/host.h"

namespace dofsp::net {

struct Server::Parts {
  // The port comes first, so that a second start beside a running node touches none of its files.
  Parts(const Site& site, std::shared_ptr<const BitVector> set, ServerOptions options)
      : address(options.listen.empty() ? site.member().address : options.listen),
        listener(std::in_place, address, site.timeout),
        host(site, std::move(set), std::move(options)) {}

  ~Parts() {
    host.stopping = true;
    listener.reset();
  }

  std::string address;
  std::optional<Listener> listener;
  Host host;
};

Server::Server(const Site& site, std::shared_ptr<const BitVector> set, ServerOptions options) {
  for (const PadShape& shape : own_pads(site)) find_pad(shape, options.pad_folder);
  parts_ = std::make_unique<Parts>(site, std::move(set), std::move(options));
  Host& host = parts_->host;
  parts_->listener->start(
      site.identity, [&host](Incoming& call) { host.handle(call); }, host.options.log);
}

Server::~Server() = default;

void Server::replace_set(std::shared_ptr<const BitVector> set) {
  parts_->host.replace_set(std::move(set));
}

const std::string& Server::address() const { return parts_->address; }

}  // namespace dofsp::net
