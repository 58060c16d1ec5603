#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "net/transport/frames.h"

/// Streams of frames over gRPC with mutual TLS. No other file sees gRPC.
namespace dofsp::net {

/// A call that another node made to this one. One thread may read while another writes.
class Incoming {
 public:
  virtual ~Incoming() = default;
  /// The certificate, as PEM, whose key the caller proved to hold.
  [[nodiscard]] virtual std::string caller() const = 0;
  /// False when the stream has ended, or a frame is oversized or does not parse.
  virtual bool read(Frame& frame) = 0;
  virtual bool write(const Frame& frame) = 0;
  virtual void cancel() = 0;
  /// After `read` has failed: whether the call itself is gone, and it was not just a bad frame.
  virtual bool is_gone() = 0;
};

/// Listens until destroyed, and gives each call a thread. It also serves gRPC's health service.
class Listener {
 public:
  /// Throws `InputError` if the address cannot be bound. Callers are refused until `start`.
  Listener(const std::string& address, Duration timeout);
  ~Listener();

  void start(const Identity& identity, std::function<void(Incoming&)> handle,
             const Reporter& report = {});

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

/// Connections that outlast their calls, which saves the next call a TLS handshake.
class Connections;
std::shared_ptr<Connections> keep_connections();

/// A call to the one node that holds `peer`'s pinned key. Connecting starts at once.
class Call {
 public:
  Call(const Identity& identity, const MemberSpec& peer, Duration timeout,
       Connections* kept = nullptr);
  ~Call();

  /// Whether it is on a kept connection, which may have died unnoticed.
  [[nodiscard]] bool reuses() const;

  /// Waits for the connection. Returns why it failed, or nothing.
  std::optional<std::string> open();
  /// One thread may read while another writes.
  bool read(Frame& frame);
  bool write(const Frame& frame);
  /// Why the stream ended, once `read` has returned false.
  std::string finish();
  /// Ends reads and writes, from any thread.
  void cancel();

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace dofsp::net
