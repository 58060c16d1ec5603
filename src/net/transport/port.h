#pragma once

#include <sys/socket.h>

#include <functional>
#include <string>
#include <thread>
#include <vector>

#include "dofsp/options.h"
#include "net/job/membership.h"

namespace dofsp::net {

/// A TCP port that this node accepts on itself. gRPC's own loop ends for good, and in silence, the
/// first time that the process is out of file descriptors.
class Port {
 public:
  /// Takes over a connected socket.
  using Connected = std::function<void(int listener, int socket)>;

  /// Binds, but refuses callers until `open`. Throws `InputError`, which may name the `option`.
  Port(std::string address, Duration timeout, const char* option = "--listen");
  Port(const Port&) = delete;
  Port& operator=(const Port&) = delete;
  ~Port();

  /// Accepts on a thread of its own. Throws `InputError`.
  void open(Connected connected, Reporter report);
  [[nodiscard]] bool is_on_loopback() const;

 private:
  Port(std::string address, const char* option) : address_(std::move(address)), option_(option) {}
  [[noreturn]] void fail(int cause) const;
  void accept_until(const std::stop_token& stop, const Connected& connected,
                    const Reporter& report) const;

  std::string address_;
  const char* option_;
  std::vector<int> sockets_;
  std::jthread thread_;
};

bool is_loopback(const sockaddr_storage& address);

std::uint64_t descriptor_limit();
/// Throws `InputError` if this process may not have so many connections at once.
void check_descriptors(std::size_t connections);

}  // namespace dofsp::net
