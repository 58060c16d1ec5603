#include "net/run/serve/caller.h"

#include <fmt/format.h>

namespace dofsp::net {

Frame Caller::next() {
  const auto since = std::chrono::steady_clock::now();
  Frame frame;
  if (call_.read(frame)) {
    if (frame.has_failure())
      throw CallerGone(fmt::format("{} gave up: {}", name(), cause_in(frame.failure())));
    return frame;
  }
  const std::chrono::duration<double> silent = std::chrono::steady_clock::now() - since;
  if (stopping_) throw CallerGone("this node is stopping");
  if (!call_.is_gone()) throw CallerGone(name() + " sent a malformed message");
  // gRPC does not say why a call broke, but its pings give up only after this long.
  if (silent > membership_.timeout * 0.75) {
    throw CallerGone(
        fmt::format("no sign of life from {} for {:.0f} s; it is frozen, was cut off, or died",
                    name(), silent.count()));
  }
  throw CallerGone(
      name() +
      " hung up without a word: it was killed, runs an older dofsp, or sent an oversized message");
}

void Caller::linger() {
  Frame ignored;
  call_.read(ignored);
}

}  // namespace dofsp::net
