#include <absl/cleanup/cleanup.h>
#include <fmt/format.h>

#include <future>
#include <utility>

#include "net/run/agreement.h"
#include "net/run/sealed_result.h"
#include "net/run/serve/link.h"
#include "net/run/serve/node_service.h"
#include "net/transport/failures.h"
#include "problem/names.h"

namespace dofsp::net {
namespace {

class ServedRun final : public Outbox {
 public:
  ServedRun(NodeService& service, Caller& leader, const wire::Hello& hello, Inbox& inbox)
      : service_(service),
        membership_(service.membership),
        leader_(leader),
        hello_(hello),
        inbox_(inbox),
        plan_(membership_.plan(request_in(hello))),
        own_(service.own_set()),
        holdings_{own_.bits.get()} {}

  void serve() {
    std::unique_ptr<Coins> coins = shake_hands();
    const Frame announcement = play(*make_node(plan_, membership_.self, holdings_, *coins));
    coins.reset();  // This erases their pad slots.
    conclude(announcement);
  }

  [[nodiscard]] bool has_opened() const { return !opened_.empty(); }
  [[nodiscard]] std::string label() const { return to_hex(hello_.run().substr(0, 4)); }

  void send(NodeId to, Message message) override {
    if (to == kLeader) return write(to_frame(std::move(message)));
    link_.value().send(std::move(message));
  }

 private:
  std::unique_ptr<Coins> shake_hands() {
    const bool real = hello_.purpose() == wire::Hello::RUN;
    Frame reply;
    wire::Welcome& welcome = *reply.mutable_welcome() = service_.welcome(hello_);
    if (real) check_policy(welcome);
    const Submissions::Snapshot submitted = service_.submissions.snapshot();
    for (const wire::Submission& label : submitted.labels) *welcome.add_submissions() = label;
    *counted_.mutable_submissions() = welcome.submissions();
    Agreement agreement(membership_, plan_, hello_,
                        has_gates(membership_.job.scheme) ? submitted.digest : own_.digest);
    *welcome.mutable_offer() = agreement.offer();
    write(reply);

    const wire::Agree agree = await(Frame::kAgree).agree();
    if (const auto successor = membership_.layout.successor(membership_.self)) {
      Frame joining = make_hello(membership_, wire::Hello::LINK, hello_.run(), plan_.request);
      joining.mutable_hello()->set_names_request(true);
      joining.mutable_hello()->set_mark(agreement.mark(agree));
      link_.emplace(membership_, *service_.links, *successor, joining, inbox_);
    }
    *reply.mutable_agreed() = agreement.agree(agree, real ? take_slots(agree) : PadCoins::Slots());
    // Siblings that have this node's vouchers can run without it, so vouching counts the run. The
    // leader may first see the tags alone, and then sets that differ cost no run.
    const bool counts_early = membership_.layout.can_be_left_out(membership_.self);
    if (agree.tags_first()) {
      Frame tags = reply;
      for (wire::Voucher& voucher : *tags.mutable_agreed()->mutable_vouchers()) {
        voucher.clear_keys();
        voucher.clear_mac();
      }
      write(tags);
      await(Frame::kAgree);
    }
    if (real && counts_early) take_run();
    write(reply);

    const wire::Start start = await(Frame::kStart).start();
    expect(real, "a message came out of order: a check starts no run");
    std::unique_ptr<Coins> coins = agreement.start(start, service_.close_to_links(hello_.run()));
    count_in(submitted);
    if (!counts_early) take_run();
    service_.log(fmt::format("run {} started: {}", label(), name_of(plan_.operation())));
    return coins;
  }

  void count_in(const Submissions::Snapshot& submitted) {
    membership_.check_absent(submitted.absent);
    holdings_.shares = submitted.shares;
    for (const wire::Submission& label : submitted.labels) {
      if (!label.stale()) (*kept_.mutable_counted())[label.party()] = label.id();
    }
    if (submitted.absent.empty()) return;
    service_.submissions.freeze(submitted);
    plan_ = membership_.plan(plan_.request, submitted.absent);
  }

  void take_run() {
    if (!service_.state.take_run(membership_.job.id, membership_.job.max_runs)) refuse_spent();
  }

  [[noreturn]] void refuse_spent() const {
    throw PeerError(fmt::format(
        "the job's run limit is spent (max_runs = {}); the parties must agree to raise it",
        membership_.job.max_runs));
  }

  void check_policy(const wire::Welcome& welcome) const {
    if (!membership_.job.allows(plan_.operation())) {
      throw PeerError(fmt::format(
          "the operation {} is not allowed by the job; the parties must agree to add it to 'allow'",
          plan_.operation() == Operation::kThreshold ? "intersect" : name_of(plan_.operation())));
    }
    if (welcome.runs_left() == 0) refuse_spent();
    for (const wire::PadSlot& pad : welcome.pads()) {
      if (pad.slot() < pad.slots()) continue;
      throw PeerError(fmt::format(
          "the pad {} is used up; make a new one with `dofsp pads`, for all who hold it",
          pad.pad()));
    }
  }

  PadCoins::Slots take_slots(const wire::Agree& agree) {
    expect(static_cast<std::size_t>(agree.pads_size()) == service_.pads.size(),
           "a message is malformed: a pad has no slot");
    PadCoins::Slots slots;
    for (PadFile& pad : service_.pads) {
      const std::uint64_t slot = agree.pads(static_cast<int>(slots.size())).slot();
      if (!slots.emplace_back(pad.take(slot)))
        throw SlotTaken("that slot of the pad " + pad.shape().name + " is used; run again");
    }
    return slots;
  }

  // Runs the scheme, and returns the frame that starts the announcement.
  Frame play(Node& node) {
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

  void conclude(const Frame& announcement) {
    const Next next = [&] { return await(); };
    const PastResult result =
        result_of(plan_, receive_outcome(announcement, plan_, next), counted_);
    if (!membership_.layout.submitters().empty())
      kept_.set_sealed(receive_parcel(next(), most_sealed_bytes(membership_), next));
    *kept_.mutable_opened() = to_wire(opened_);
    kept_.set_run(hello_.run());
    // A helper is told nothing, and leaves the checks to the submitters.
    if (own_.bits) {
      kept_.set_foreign(!accepts(result.outcome));
      kept_.set_plain(encode_result(result));
      kept_.set_own_set(std::string(view(own_.digest)));
      if (!kept_.foreign() && service_.options.announced) service_.options.announced(result);
    }
    if (!kept_.foreign()) service_.log(fmt::format("run {} finished", label()));
    // A foreign result is written too, or the time that the disk takes would give it away.
    service_.results.keep(plan_.operation(), std::move(kept_));
    Frame done;
    *done.mutable_done() = link_ ? link_->totals() : wire::Done();
    write(done);
  }

  bool accepts(const Outcome& outcome) {
    check_announcement(outcome, plan_, opened_);
    if (!plan_.criteria.must_accept(*membership_.layout.seat(membership_.self).party) ||
        outcome.lies_in(*own_.bits))
      return true;
    // Telling the leader lets it test one guess. Under shares it can do that anyway.
    if (has_gates(membership_.job.scheme)) throw Rejected(kForeignResult);
    service_.log_failure(fmt::format("run {} has no result", label()), Rejected(kForeignResult));
    return false;
  }

  // The leader may itself be waiting out another node's timeout.
  Frame await(std::optional<Frame::ContentCase> due = {}) {
    std::optional<Frame> frame = inbox_.pop(kLeader, 6 * membership_.timeout);
    if (!frame) throw PeerError("the leader went quiet, so the run was abandoned");
    if (due) expect_frame(*frame, *due);
    return std::move(*frame);
  }

  void write(const Frame& frame) {
    if (!leader_.write(frame)) inbox_.throw_failure();
  }

  NodeService& service_;
  const Membership& membership_;
  Caller& leader_;
  const wire::Hello& hello_;
  Inbox& inbox_;
  Plan plan_;
  OwnSet own_;
  Holdings holdings_;
  std::optional<Link> link_;
  wire::Welcome counted_;
  std::vector<Opening> opened_;
  wire::KeptResult kept_;
};

}  // namespace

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
    if (hello.purpose() == wire::Hello::RUN) {
      service.log_failure(fmt::format("run {} ended early{}", run.label(),
                                      run.has_opened() ? ", after its opening" : ""),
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
