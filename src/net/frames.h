#pragma once

#include <cstdint>
#include <functional>
#include <string>

#include "dofsp.pb.h"
#include "net/site.h"
#include "protocol/message.h"

/// Between the library's types and the wire's.
namespace dofsp::net {

using wire::Frame;

inline constexpr std::uint32_t kWireVersion = 1;
inline constexpr int kMaxFrameBytes = 8 << 20;

/// With gRPC's length prefix.
inline std::uint64_t wire_bytes(const Frame& frame) { return frame.ByteSizeLong() + 5; }

/// Throws `ProtocolError` unless a frame is of the kind due.
inline void expect_frame(const Frame& frame, Frame::ContentCase due) {
  expect(frame.content_case() != Frame::CONTENT_NOT_SET,
         "a message is malformed: it is of no known kind");
  expect(frame.content_case() == due, "a message came out of order");
}

Frame to_frame(Message message);
Message to_message(Frame frame);

Frame make_hello(const Site& site, wire::Hello::Purpose purpose, const std::string& run = {},
                 Request request = {});
/// Throws `PeerError` unless the caller has this node's wire version, job and catalog.
void check_hello(const Site& site, const wire::Hello& hello);
Request request_in(const wire::Hello& hello);

void send_outcome(const Outcome& outcome, const std::function<void(Frame)>& send);
/// Reads an announced outcome, starting with its `first` frame.
Outcome receive_outcome(const Frame& first, const Levels& levels,
                        const std::function<Frame()>& next);

}  // namespace dofsp::net
