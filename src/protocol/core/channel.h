#pragma once

#include <utility>

#include "protocol/core/node.h"

namespace dofsp {

/// Numbered messages to and from one other node, for code that always knows what is due.
class Channel {
 public:
  Channel(Peers& peers, NodeId other) : peers_(peers), other_(other) {}

  [[nodiscard]] NodeId other() const { return other_; }
  void send(Kind kind, Bytes body) { peers_.send(other_, {kind, {}, sent_++, 0, std::move(body)}); }
  /// Throws `ProtocolError` on any other message.
  Bytes receive(Kind kind, std::size_t bytes) {
    Message message = peers_.receive(other_);
    expect(message.step == received_++, "a message came out of order");
    expect_message(message, kind, {}, bytes);
    return std::move(message.body);
  }
  /// The same, where the wait is a round.
  Bytes await(Kind kind, std::size_t bytes) {
    begin_round();
    return receive(kind, bytes);
  }
  void begin_round() { peers_.begin_round(); }

 private:
  Peers& peers_;
  NodeId other_;
  std::uint64_t sent_ = 0;
  std::uint64_t received_ = 0;
};

}  // namespace dofsp
