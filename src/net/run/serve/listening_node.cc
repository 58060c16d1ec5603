#include "net/run/serve/listening_node.h"

#include <utility>

#include "net/run/serve/node_service.h"

namespace dofsp::net {

struct ListeningNode::Parts {
  // The port comes first, so that a second start beside a running node touches none of its files.
  Parts(const Membership& membership, std::shared_ptr<const BitVector> set, ServiceOptions options)
      : address(options.listen.empty() ? membership.member().address : options.listen),
        listener(std::in_place, address, membership.timeout),
        service(membership, std::move(set), std::move(options)) {}

  ~Parts() {
    service.stopping = true;
    listener.reset();
  }

  std::string address;
  std::optional<Listener> listener;
  NodeService service;
};

ListeningNode::ListeningNode(const Membership& membership, std::shared_ptr<const BitVector> set,
                             ServiceOptions options) {
  for (const PadShape& shape : own_pads(membership)) find_pad(shape, options.pad_folder);
  parts_ = std::make_unique<Parts>(membership, std::move(set), std::move(options));
  NodeService& service = parts_->service;
  parts_->listener->start(
      membership.identity, [&service](Incoming& call) { service.handle(call); },
      service.options.log);
}

ListeningNode::~ListeningNode() = default;

void ListeningNode::replace_set(std::shared_ptr<const BitVector> set) {
  parts_->service.replace_set(std::move(set));
}

NodeService& ListeningNode::service() { return parts_->service; }

const std::string& ListeningNode::address() const { return parts_->address; }

}  // namespace dofsp::net
