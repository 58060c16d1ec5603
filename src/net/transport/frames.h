#pragma once

#include <cstdint>
#include <functional>
#include <string>

#include "dofsp.pb.h"
#include "net/job/membership.h"
#include "protocol/core/message.h"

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

/// Tells the other end why a call ends.
Frame failure_frame(const std::exception& error);
/// Another node's words, made safe to show.
std::string words_of_peer(const std::string& words);
inline std::string cause_in(const wire::Failure& failure) { return words_of_peer(failure.cause()); }

Frame to_frame(Message message);
Message to_message(Frame frame);

Frame make_hello(const Membership& membership, wire::Hello::Purpose purpose,
                 const std::string& run = {}, Request request = {});
/// Throws `PeerError` unless the caller has this node's wire version, job and catalog.
void check_hello(const Membership& membership, const wire::Hello& hello);
/// Throws `ProtocolError`.
Request checked_request(std::uint64_t operation, std::uint64_t threshold);
inline Request request_in(const wire::Hello& hello) {
  return checked_request(hello.operation(), hello.threshold());
}

using Send = std::function<void(const Frame&)>;
using Next = std::function<Frame()>;

/// Bytes of any length, as a run of frames. The reader has the `first` of them in hand.
void send_parcel(std::string_view bytes, const Send& send, Frame frame = {});
Bytes receive_parcel(const Frame& first, std::uint64_t most, const Next& next);

}  // namespace dofsp::net
