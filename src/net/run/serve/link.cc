#include "net/run/serve/link.h"

#include <utility>

#include "net/transport/failures.h"

namespace dofsp::net {

Link::Link(const Membership& membership, Connections& kept, NodeId successor)
    : membership_(membership), successor_(successor) {
  dial(&kept);
}

void Link::dial(Connections* kept) {
  call_.emplace(membership_.identity, membership_.job.members[successor_], membership_.timeout,
                kept);
}

void Link::join(const Frame& hello, Inbox& inbox) {
  totals_.set_bytes(wire_bytes(hello));
  Frame frame;
  // A kept connection that proves dead gets one new one in its place.
  for (;; dial(nullptr)) {
    if (const auto cause = call_->open()) throw LostPeer(successor_, *cause);
    call_->write(hello);
    if (call_->read(frame)) break;
    if (!call_->reuses()) throw LostPeer(successor_, call_->finish());
  }
  if (!frame.has_welcome()) throw LostPeer(successor_, "it refused: " + cause_in(frame.failure()));
  // Nothing more comes back, but a pending read is what notices a dead peer.
  watcher_ = std::jthread([this, &inbox] {
    Frame ignored;
    call_->read(ignored);
    inbox.push(membership_.self, failure_frame(LostPeer(successor_, call_->finish())));
  });
}

void Link::send(Message message) {
  totals_.set_symbols(totals_.symbols() + message.symbols);
  const Frame frame = to_frame(std::move(message));
  totals_.set_bytes(totals_.bytes() + wire_bytes(frame));
  call_->write(frame);  // The watcher reports a failure.
}

}  // namespace dofsp::net
