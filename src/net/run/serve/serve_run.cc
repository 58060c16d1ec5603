#include <absl/cleanup/cleanup.h>
#include <fmt/format.h>

#include <algorithm>
#include <future>

#include "net/run/equals.h"
#include "net/run/serve/served_run.h"
#include "net/run/statements.h"
#include "net/transport/failures.h"

namespace dofsp::net {

ServedRun::ServedRun(NodeService& service, Caller& leader, const wire::Hello& hello, Inbox& inbox)
    : service_(service),
      membership_(service.membership),
      leader_(leader),
      hello_(hello),
      inbox_(inbox),
      plan_(membership_.plan(request_in(hello))),
      own_(service.own_set()),
      holdings_{own_.bits.get()} {}

void ServedRun::serve() {
  std::unique_ptr<Coins> coins = shake_hands();
  if (has_equals(membership_.job.scheme)) {
    confer();
  } else {
    answer_leader(std::move(coins));
  }
  keep_result();
  Frame done;
  *done.mutable_done() = link_ ? link_->totals() : wire::Done();
  write(done);
}

void ServedRun::send(NodeId to, Message message) {
  if (to == kLeader) return write(to_frame(std::move(message)));
  link_.value().send(std::move(message));
}

// A broken link is the leader's to report, and it then ends the run.
Message ServedRun::receive(NodeId from) {
  for (;;) {
    auto [sender, frame] = inbox_.pop_either(from, membership_.self);
    if (sender == from) return to_message(std::move(frame));
    write(frame);
  }
}

void ServedRun::answer_leader(std::unique_ptr<Coins> coins) {
  const Frame announcement = play(*make_node(plan_, membership_.self, holdings_, *coins));
  coins.reset();  // This erases their pad slots.
  Outcome outcome = receive_outcome(announcement, plan_, [&] { return await(); });
  if (!membership_.layout.submitters().empty()) kept_.set_sealed(receive_sealed());
  // A helper is told nothing, and leaves the checks to the submitters.
  if (own_.bits) check_announcement(outcome, plan_, opened_);
  take_result(std::move(outcome));
}

// Runs the scheme, and returns the frame that starts the announcement.
Frame ServedRun::play(Node& node) {
  const absl::Cleanup note_openings = [&] { opened_ = node.opened(); };
  for (;;) {
    auto [from, frame] = inbox_.pop_any();
    if (from == kLeader && frame.has_announce()) return std::move(frame);
    if (from == membership_.self) {
      write(frame);
    } else {
      node.receive(from, to_message(std::move(frame)), *this);
    }
  }
}

void ServedRun::confer() {
  const Conclusion conclusion = run_as_equal(membership_, plan_, holdings_, *this);
  if (plan_.operation() != Operation::kIntersect) opened_ = conclusion.outcome.openings();
  take_result(conclusion.outcome);
  try {
    if (membership_.job.scheme == Scheme::kTrio) {
      exchange_statements(conclusion);
    } else {
      kept_.set_sealed(receive_sealed());
    }
  } catch (const PeerError&) {
    // This node's own result stands, whatever becomes of the submitters'.
    if (own_.bits) keep_result();
    throw;
  }
}

// Without its own statement among them, this node would vouch for another run's result.
void ServedRun::exchange_statements(const Conclusion& conclusion) {
  const Bytes own = membership_.layout.submitters().empty()
                        ? ""
                        : make_statement(membership_, plan_, conclusion, counted_);
  send_parcel(own, [&](const Frame& frame) { write(frame); });
  Bytes sealed = receive_sealed();
  if (wire::Statements all; !own.empty() && !(all.ParseFromString(sealed) &&
                                              std::ranges::count(all.sealed(), own) == 1)) {
    throw Rejected(fmt::format("cheating: {} left statements for the submitters that lack {}'s",
                               membership_.job.name(kLeader), membership_.member().name));
  }
  kept_.set_sealed(std::move(sealed));
}

Bytes ServedRun::receive_sealed() {
  const Next next = [&] { return await(); };
  return receive_parcel(next(), most_sealed_bytes(membership_), next);
}

void ServedRun::take_result(Outcome outcome) {
  if (!own_.bits) return;
  kept_.set_foreign(!accepts(outcome));
  const PastResult result = result_of(plan_, std::move(outcome), counted_);
  kept_.set_plain(encode_result(result));
  kept_.set_own_set(std::string(view(own_.digest)));
  if (!kept_.foreign() && service_.options.announced) service_.options.announced(result);
}

bool ServedRun::accepts(const Outcome& outcome) {
  if (!plan_.criteria.must_accept(*membership_.layout.seat(membership_.self).party) ||
      outcome.lies_in(*own_.bits))
    return true;
  // Telling the leader lets it test one guess. Under shares it can do that anyway.
  if (has_gates(membership_.job.scheme)) throw Rejected(kForeignResult);
  service_.log_failure(fmt::format("run {} has no result", label()), Rejected(kForeignResult));
  return false;
}

void ServedRun::keep_result() {
  *kept_.mutable_opened() = to_wire(opened_);
  kept_.set_run(hello_.run());
  if (!kept_.foreign()) service_.log(fmt::format("run {} finished", label()));
  // A foreign result is written too, or the time that the disk takes would give it away.
  service_.results.keep(plan_.operation(), std::move(kept_));
}

// The leader may itself be waiting out another node's timeout.
Frame ServedRun::await(std::optional<Frame::ContentCase> due) {
  std::optional<Frame> frame = inbox_.pop(kLeader, 6 * membership_.timeout);
  if (!frame) throw PeerError("the leader went quiet, so the run was abandoned");
  if (due) expect_frame(*frame, *due);
  return std::move(*frame);
}

void ServedRun::write(const Frame& frame) {
  if (!leader_.write(frame)) inbox_.throw_failure();
}

void serve_run(NodeService& service, Caller& leader, const wire::Hello& hello) {
  const std::shared_ptr<Inbox> inbox = service.open_run(hello);
  ServedRun run(service, leader, hello, *inbox);
  std::future<void> reader = std::async(std::launch::async, [&] {
    try {
      for (;;) inbox->push(kLeader, leader.next());
    } catch (...) {
      inbox->fail(std::current_exception());
    }
  });
  try {
    run.serve();
  } catch (const std::exception& error) {
    run.release();
    if (hello.purpose() == wire::Hello::RUN) {
      const auto* lost = dynamic_cast<const LostPeer*>(&error);
      service.log_failure(
          fmt::format("run {} ended early{}{}", run.label(),
                      run.has_opened() ? ", after its opening" : "",
                      lost != nullptr
                          ? ": " + service.membership.job.name(lost->node) + " cannot be reached"
                          : ""),
          error);
    } else if (dynamic_cast<const CallerGone*>(&error) == nullptr) {
      service.log_failure("a check failed", error);
    }
    leader.write(failure_frame(error));
  }
  inbox->fail(std::make_exception_ptr(PeerError("the run is over")));
  // The leader hangs up once it has read the last frame, which cancelling now could lose.
  if (reader.wait_for(service.membership.timeout) != std::future_status::ready) leader.cancel();
}

}  // namespace dofsp::net
