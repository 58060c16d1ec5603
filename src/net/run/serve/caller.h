#pragma once

#include <atomic>

#include "net/transport/transport.h"

namespace dofsp::net {

/// The call ended from the caller's side.
class CallerGone : public PeerError {
 public:
  using PeerError::PeerError;
};

/// A known node that has called this one. One thread may read while another writes.
class Caller {
 public:
  /// `stopping` says whether this node is shutting down, and so ends calls itself.
  Caller(const Membership& membership, Incoming& call, NodeId id, const std::atomic<bool>& stopping)
      : membership_(membership), call_(call), id_(id), stopping_(stopping) {}

  [[nodiscard]] NodeId id() const { return id_; }
  [[nodiscard]] const std::string& name() const { return membership_.job.name(id_); }
  /// The next frame. If there is none, throws `CallerGone` with the cause, as far as it shows.
  Frame next();
  /// For a stream whose end needs no cause. False once it has ended.
  bool read(Frame& frame) { return call_.read(frame); }
  bool write(const Frame& frame) { return call_.write(frame); }
  /// Lets the caller hang up first, so that it sees no early end.
  void linger();
  void cancel() { call_.cancel(); }

 private:
  const Membership& membership_;
  Incoming& call_;
  NodeId id_;
  const std::atomic<bool>& stopping_;
};

}  // namespace dofsp::net
