#include "net/frames.h"

#include <fmt/format.h>

#include <utility>

#include "algebra/bit_kernels.h"
#include "protocol/ending/schedule.h"

namespace dofsp::net {
namespace {

constexpr std::uint64_t kChunkBits = 1 << 21;

}  // namespace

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

Frame make_hello(const Site& site, wire::Hello::Purpose purpose, const std::string& run,
                 Request request) {
  Frame frame;
  wire::Hello& hello = *frame.mutable_hello();
  hello.set_version(kWireVersion);
  hello.set_purpose(purpose);
  for (const auto& [name, digest] : site.job.terms()) {
    wire::Hello::Term& term = *hello.add_job();
    term.set_name(name);
    term.set_digest(std::string(view(digest)));
  }
  hello.set_catalog(std::string(view(site.catalog)));
  hello.set_run(run);
  hello.set_operation(static_cast<std::uint32_t>(request.operation));
  hello.set_threshold(request.threshold);
  return frame;
}

void check_hello(const Site& site, const wire::Hello& hello) {
  if (hello.version() != kWireVersion) {
    throw PeerError(fmt::format(
        "it speaks wire version {} and the caller speaks {}; run the same release of dofsp",
        kWireVersion, hello.version()));
  }
  int index = 0;
  for (const auto& [name, digest] : site.job.terms()) {
    if (index >= hello.job_size() || hello.job(index++).digest() != view(digest)) {
      throw PeerError(fmt::format(
          "it holds another job, which differs in '{}'; give every node the same job file", name));
    }
  }
  if (hello.catalog() != view(site.catalog)) {
    throw PeerError(
        "it holds another catalog: the items, their order or their ranking differ; give every "
        "node the same catalog and objective");
  }
}

Request request_in(const wire::Hello& hello) {
  const auto operation = static_cast<Operation>(hello.operation());
  expect(hello.operation() <= static_cast<std::uint32_t>(Operation::kCount) &&
             (hello.threshold() > 0) == (operation == Operation::kThreshold),
         "a message is malformed: its operation is unknown");
  return {operation, hello.threshold()};
}

void send_outcome(const Outcome& outcome, const std::function<void(Frame)>& send) {
  Frame frame;
  wire::Announce& announce = *frame.mutable_announce();
  announce.set_status(static_cast<std::uint32_t>(outcome.status));
  announce.set_count(outcome.count);
  announce.set_first_rank(outcome.first_rank);
  announce.set_bits(outcome.common.size());
  send(std::move(frame));
  for (std::uint64_t i = 0; i < ceil_div(outcome.common.size(), kChunkBits); ++i) {
    Message chunk{Kind::kShare, chunk_of({0, outcome.common.size()}, kChunkBits, i)};
    chunk.body.assign(reinterpret_cast<const char*>(outcome.common.bytes()) + chunk.range.begin / 8,
                      bytes_for(chunk.range.size()));
    send(to_frame(std::move(chunk)));
  }
}

Outcome receive_outcome(const Frame& first, const Levels& levels,
                        const std::function<Frame()>& next) {
  constexpr const char* kMalformed = "a message is malformed: the result does not fit the catalog";
  expect_frame(first, Frame::kAnnounce);
  const wire::Announce& announce = first.announce();
  expect(announce.status() <= static_cast<std::uint32_t>(Status::kBelowThreshold) &&
             announce.first_rank() < levels.items() &&
             announce.bits() <= levels.items() - announce.first_rank(),
         kMalformed);
  Outcome outcome{static_cast<Status>(announce.status()), announce.count(), announce.first_rank(),
                  BitVector(announce.bits())};
  for (std::uint64_t i = 0; i < ceil_div(announce.bits(), kChunkBits); ++i) {
    const Range range = chunk_of({0, announce.bits()}, kChunkBits, i);
    const Message chunk = to_message(next());
    expect_message(chunk, Kind::kShare, range, bytes_for(range.size()));
    copy_bits(outcome.common.bytes() + range.begin / 8, raw(chunk.body), 0, range.size());
  }
  const bool has_items = announce.bits() > 0 || outcome.status == Status::kOptimal;
  expect(!has_items || (outcome.count > 0 && outcome.common.count() == outcome.count), kMalformed);
  return outcome;
}

}  // namespace dofsp::net
