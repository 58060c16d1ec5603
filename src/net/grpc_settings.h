#pragma once

#include <absl/synchronization/mutex.h>
#include <grpc/grpc.h>
#include <grpc/support/log.h>
#include <malloc.h>

#include <cstdlib>
#include <mutex>
#include <utility>
#include <vector>

#include "net/frames.h"

namespace dofsp::net {

/// gRPC's last complaint on this thread, which is the only word of why a port would not bind.
inline thread_local std::string last_grpc_log;

/// Keeps gRPC running, and its log off the terminal unless GRPC_VERBOSITY asks for it.
inline void start_grpc() {
  static std::once_flag once;
  std::call_once(once, [] {
    if (std::getenv("GRPC_VERBOSITY") == nullptr) {
      gpr_set_log_function([](gpr_log_func_args* entry) { last_grpc_log = entry->message; });
    }
    // Debian's Abseil checks every lock for cycles, which is a debugging aid.
    absl::SetMutexDeadlockDetectionMode(absl::OnDeadlockCycle::kIgnore);
#ifdef __GLIBC__
    // Chunks come and go by the thousand, and malloc would hand their pages back each time.
    mallopt(M_MMAP_THRESHOLD, 4 << 20);
    mallopt(M_TRIM_THRESHOLD, 32 << 20);
#endif
    grpc_init();
  });
}

/// The settings of both ends. The transport answers pings while its node computes, so they tell
/// a slow peer from a dead one.
inline std::vector<std::pair<const char*, int>> grpc_settings(Duration timeout) {
  const auto fifth = static_cast<int>(timeout.count() / 5);
  return {{GRPC_ARG_KEEPALIVE_TIME_MS, fifth},
          {GRPC_ARG_KEEPALIVE_TIMEOUT_MS, 4 * fifth},
          {GRPC_ARG_KEEPALIVE_PERMIT_WITHOUT_CALLS, 1},
          {GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0},
          {GRPC_ARG_HTTP2_MAX_PING_STRIKES, 0},
          {GRPC_ARG_MAX_RECEIVE_MESSAGE_LENGTH, kMaxFrameBytes}};
}

}  // namespace dofsp::net
