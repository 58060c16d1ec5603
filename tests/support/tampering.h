#pragma once

#include <functional>

#include "protocol/core/node.h"

namespace dofsp::test {

/// A node's peers, with a hand on what it sends. A message for which `change` is false is withheld.
class Tampering final : public Peers {
 public:
  using Change = std::function<bool(NodeId to, Message&)>;

  Tampering(Peers& peers, Change change) : peers_(peers), change_(std::move(change)) {}

  void send(NodeId to, Message message) override {
    if (change_(to, message)) peers_.send(to, std::move(message));
  }
  Message receive(NodeId from) override { return peers_.receive(from); }

 private:
  Peers& peers_;
  Change change_;
};

}  // namespace dofsp::test
