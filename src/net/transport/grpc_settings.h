#pragma once

#include <grpc/grpc.h>

#include <mutex>
#include <utility>
#include <vector>

#include "net/transport/frames.h"

namespace dofsp::net {

/// Keeps gRPC running, since starting it for each call is slow.
inline void start_grpc() {
  static std::once_flag once;
  std::call_once(once, grpc_init);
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
