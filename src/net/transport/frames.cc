#include "net/transport/frames.h"

#include <fmt/format.h>

#include <utility>

#include "algebra/bit_kernels.h"
#include "dofsp/client.h"
#include "net/transport/failures.h"
#include "protocol/ending/schedule.h"
#include "text/unicode.h"

namespace dofsp::net {
namespace {

constexpr std::uint64_t kChunkBytes = 1 << 18;
constexpr const char* kMisfit = "a message is malformed: the result does not fit the catalog";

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

std::string cause_in(const wire::Failure& failure) {
  return printable(failure.cause().substr(0, 1000));
}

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
  return frame;
}

void check_hello(const Membership& membership, const wire::Hello& hello) {
  if (hello.version() != kWireVersion) {
    throw PeerError(fmt::format(
        "it speaks wire version {} and the caller speaks {}; run the same release of dofsp",
        kWireVersion, hello.version()));
  }
  int index = 0;
  if (hello.job_size() > 0 && (hello.job(0).name() == "version") != (membership.job.version > 1))
    throw PeerError(
        "it holds another job, which differs in 'version'; give every node the same job file");
  for (const auto& [name, digest] : membership.job.terms()) {
    if (index >= hello.job_size() || hello.job(index++).digest() != view(digest)) {
      throw PeerError(fmt::format(
          "it holds another job, which differs in '{}'; give every node the same job file", name));
    }
  }
  if (hello.catalog() != view(membership.catalog)) {
    throw PeerError(
        "it holds another catalog: the items, their order or their ranking differ; give every node "
        "the same catalog and objective");
  }
}

Request request_in(const wire::Hello& hello) {
  const auto operation = static_cast<Operation>(hello.operation());
  expect(hello.operation() <= static_cast<std::uint32_t>(Operation::kCount) &&
             (hello.threshold() > 0) == (operation == Operation::kThreshold),
         "a message is malformed: its operation is unknown");
  return {operation, hello.threshold()};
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

void send_outcome(const Outcome& outcome, const Send& send) {
  Frame frame;
  wire::Announce& announce = *frame.mutable_announce();
  announce.set_status(static_cast<std::uint32_t>(outcome.status));
  announce.set_count(outcome.count);
  announce.set_first_rank(outcome.first_rank);
  announce.set_bits(outcome.common.size());
  send(frame);
  send_parcel({reinterpret_cast<const char*>(outcome.common.bytes()), outcome.common.byte_size()},
              send);
}

Outcome receive_outcome(const Frame& first, const Levels& levels, const Next& next) {
  expect_frame(first, Frame::kAnnounce);
  const wire::Announce& announce = first.announce();
  const Bytes bits = receive_parcel(next(), bytes_for(levels.items()), next);
  expect(announce.bits() <= 8 * bits.size(), kMisfit);
  Outcome outcome{static_cast<Status>(announce.status()), announce.count(), announce.first_rank(),
                  BitVector(announce.bits())};
  copy_bits(outcome.common.bytes(), raw(bits), 0, announce.bits());
  check_outcome(outcome, levels);
  return outcome;
}

void check_outcome(const Outcome& outcome, const Levels& levels) {
  const bool has_items = outcome.common.size() > 0 || outcome.status == Status::kOptimal;
  expect(outcome.status >= Status::kOptimal && outcome.status <= Status::kBelowThreshold &&
             outcome.first_rank < levels.items() &&
             outcome.common.size() <= levels.items() - outcome.first_rank &&
             (!has_items || (outcome.count > 0 && outcome.common.count() == outcome.count)),
         kMisfit);
}

void check_announcement(const Outcome& outcome, const Request& request, const Levels& levels,
                        std::optional<Range> opened) {
  if (!outcome.answers(request, levels))
    throw Rejected("cheating: the leader announced what is no answer to the run's operation");
  // The paper's ring opens its last level unasked, and may find nothing there.
  const bool searched_all =
      opened && opened->end == levels.items() && outcome.status == Status::kInfeasible;
  if (opened && *opened != outcome.ranks() && !searched_all) {
    throw Rejected(
        "cheating: the leader opened one part of the catalog and announced another, so it has seen "
        "more than the result");
  }
}

}  // namespace dofsp::net
