#include "net/transport/frames.h"

#include <fmt/format.h>

#include <map>
#include <utility>

#include "dofsp/client.h"
#include "net/transport/failures.h"
#include "protocol/ending/schedule.h"
#include "text/unicode.h"

namespace dofsp::net {
namespace {

constexpr std::uint64_t kChunkBytes = 1 << 18;
}  // namespace

Frame failure_frame(const std::exception& error) {
  Frame frame;
  wire::Failure& failure = *frame.mutable_failure();
  // Only these kinds are worded for peers. Any other may name a path, or worse.
  if (const auto* storage = dynamic_cast<const StorageError*>(&error)) {
    failure.set_cause(storage->for_peers);
  } else if (dynamic_cast<const PeerError*>(&error) != nullptr ||
             dynamic_cast<const Cancelled*>(&error) != nullptr) {
    failure.set_cause(error.what());
  } else {
    failure.set_cause("it failed on its own side, and its own log says why");
  }
  failure.set_rejects(dynamic_cast<const Rejected*>(&error) != nullptr);
  failure.set_try_again(dynamic_cast<const SlotTaken*>(&error) != nullptr);
  if (const auto* lost = dynamic_cast<const LostPeer*>(&error)) failure.set_lost(lost->node);
  return frame;
}

std::string words_of_peer(const std::string& words) { return printable(words.substr(0, 1000)); }

Frame to_frame(Message message) {
  Frame frame;
  wire::Step& step = *frame.mutable_step();
  step.set_kind(static_cast<std::uint32_t>(message.kind));
  step.set_begin(message.range.begin);
  step.set_end(message.range.end);
  step.set_step(message.step);
  step.set_symbols(message.symbols);
  step.set_body(std::move(message.body));
  return frame;
}

Message to_message(Frame frame) {
  expect_frame(frame, Frame::kStep);
  wire::Step& step = *frame.mutable_step();
  return {static_cast<Kind>(step.kind()),
          {step.begin(), step.end()},
          step.step(),
          step.symbols(),
          std::move(*step.mutable_body())};
}

Frame make_hello(const Membership& membership, wire::Hello::Purpose purpose, const std::string& run,
                 Request request) {
  Frame frame;
  wire::Hello& hello = *frame.mutable_hello();
  hello.set_version(kWireVersion);
  hello.set_purpose(purpose);
  for (const auto& [name, digest] : membership.job.terms()) {
    wire::Hello::Term& term = *hello.add_job();
    term.set_name(name);
    term.set_digest(std::string(view(digest)));
  }
  hello.set_catalog(std::string(view(membership.catalog)));
  hello.set_run(run);
  hello.set_operation(static_cast<std::uint32_t>(request.operation));
  hello.set_threshold(request.threshold);
  hello.set_knows_claims(membership.job.scheme == Scheme::kShares);
  return frame;
}

void check_hello(const Membership& membership, const wire::Hello& hello) {
  if (hello.version() != kWireVersion) {
    throw PeerError(fmt::format(
        "it speaks wire version {} and the caller speaks {}; run the same release of dofsp",
        kWireVersion, hello.version()));
  }
  std::map<std::string, std::string> theirs;
  for (const wire::Hello::Term& term : hello.job()) theirs[term.name()] = term.digest();
  const auto differs = [](const std::string& name) {
    return PeerError(
        fmt::format("it holds another job, which differs in {}; give every node the same job file",
                    quote(name)));
  };
  for (const auto& [name, digest] : membership.job.terms()) {
    const auto term = theirs.extract(name);
    if (!term || term.mapped() != view(digest)) throw differs(name);
  }
  if (!theirs.empty()) throw differs(theirs.begin()->first);
  if (hello.catalog() != view(membership.catalog)) {
    throw PeerError(
        "it holds another catalog: the items, their order or their ranking differ; give every node "
        "the same catalog and objective");
  }
}

Request checked_request(std::uint64_t operation, std::uint64_t threshold) {
  expect(operation <= static_cast<std::uint64_t>(Operation::kCount) &&
             (threshold > 0) == (static_cast<Operation>(operation) == Operation::kThreshold),
         "a message is malformed: its operation is unknown");
  return {static_cast<Operation>(operation), threshold};
}

void send_parcel(std::string_view bytes, const Send& send, Frame frame) {
  frame.mutable_parcel()->set_size(bytes.size());
  send(frame);
  for (std::uint64_t i = 0; i < ceil_div(bytes.size(), kChunkBytes); ++i) {
    const Range range = chunk_of({0, bytes.size()}, kChunkBytes, i);
    send(to_frame({Kind::kShare, range, 0, 0, Bytes(bytes.substr(range.begin, range.size()))}));
  }
}

Bytes receive_parcel(const Frame& first, std::uint64_t most, const Next& next) {
  expect_frame(first, Frame::kParcel);
  const std::uint64_t size = first.parcel().size();
  expect(size <= most, "a message is oversized for this job");
  Bytes bytes;
  for (std::uint64_t i = 0; i < ceil_div(size, kChunkBytes); ++i) {
    const Range range = chunk_of({0, size}, kChunkBytes, i);
    const Message chunk = to_message(next());
    expect_message(chunk, Kind::kShare, range, range.size());
    bytes += chunk.body;
  }
  return bytes;
}

}  // namespace dofsp::net
