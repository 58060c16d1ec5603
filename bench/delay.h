#pragma once

#include <chrono>
#include <thread>
#include <vector>

namespace dofsp::bench {

/// A loopback TCP relay that holds all data back for a fixed time, each way.
class DelayRelay {
 public:
  DelayRelay(int port, int target_port, std::chrono::milliseconds delay);
  DelayRelay(const DelayRelay&) = delete;
  DelayRelay& operator=(const DelayRelay&) = delete;
  /// Waits for its connections to close.
  ~DelayRelay();

 private:
  int listener_;
  std::jthread acceptor_;
};

}  // namespace dofsp::bench
