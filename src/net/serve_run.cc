#include <fmt/format.h>

#include <future>
#include <utility>

#include "net/agreement.h"
#include "net/failures.h"
#include "net/host.h"
#include "net/link.h"
#include "net/sealed_result.h"
#include "problem/names.h"

namespace dofsp::net {
namespace {

class ServedRun final : public Outbox {
 public:
  ServedRun(Host& host, Incoming& call, const wire::Hello& hello, Inbox& inbox)
      : host_(host),
        site_(host.site),
        call_(call),
        hello_(hello),
        inbox_(inbox),
        plan_(site_.plan(request_in(hello))) {}

  void serve() {
    const bool real = hello_.purpose() == wire::Hello::RUN;
    Frame reply;
    *reply.mutable_welcome() = host_.welcome();
    if (real) check_policy(reply.welcome());
    auto [holdings, digest] = host_.holdings(*reply.mutable_welcome());
    Agreement agreement(site_, plan_, hello_, digest);
    *reply.mutable_welcome()->mutable_offer() = agreement.offer();
    write(reply);

    const wire::Agree agree = await(Frame::kAgree).agree();
    if (const auto successor = site_.layout.successor(site_.self)) {
      Frame joining = make_hello(site_, wire::Hello::LINK, hello_.run());
      joining.mutable_hello()->set_mark(agreement.mark(agree));
      link_.emplace(site_, *host_.links, *successor, joining, inbox_);
    }
    *reply.mutable_agreed() = agreement.agree(agree, real ? take_slots(agree) : PadCoins::Slots());
    write(reply);

    const wire::Start start = await(Frame::kStart).start();
    expect(real, "a message came out of order: a check starts no run");
    const std::unique_ptr<Coins> coins = agreement.start(start, host_.close_to_links(hello_.run()));
    for (const NodeId party : site_.layout.submitters()) {
      if (!holdings.shares[party]) throw PeerError("it has no share from " + site_.job.name(party));
    }
    if (!host_.state.take_run(site_.job.id, site_.job.max_runs)) refuse_spent();
    host_.log(fmt::format("run {} started: {}", label(), name_of(plan_.operation())));
    play(*make_node(plan_, site_.self, holdings, *coins));
  }

  [[nodiscard]] std::string label() const { return to_hex(hello_.run().substr(0, 4)); }

  void send(NodeId to, Message message) override {
    if (to == kLeader) return write(to_frame(std::move(message)));
    link_.value().send(std::move(message));
  }

 private:
  [[noreturn]] void refuse_spent() const {
    throw PeerError(fmt::format(
        "the job's run limit is spent (max_runs = {}); the parties must agree to raise it",
        site_.job.max_runs));
  }

  void check_policy(const wire::Welcome& welcome) const {
    if (!site_.job.allows(plan_.operation())) {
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
    expect(static_cast<std::size_t>(agree.pads_size()) == host_.pads.size(),
           "a message is malformed: a pad has no slot");
    PadCoins::Slots slots;
    for (PadFile& pad : host_.pads) {
      const std::uint64_t slot = agree.pads(static_cast<int>(slots.size())).slot();
      if (!pad.take(slot))
        throw SlotTaken("that slot of the pad " + pad.shape().name + " is used; run again");
      slots.emplace_back(&pad, slot);
    }
    return slots;
  }

  void play(Node& node) {
    for (;;) {
      auto [from, frame] = inbox_.pop_any();
      if (from == site_.self) {
        write(frame);
        continue;
      }
      if (from != kLeader || !frame.has_announce()) {
        node.receive(from, to_message(std::move(frame)), *this);
        continue;
      }
      const Next next = [&] { return await(); };
      const Outcome outcome = receive_outcome(frame, site_.levels, next);
      if (!site_.layout.submitters().empty())
        host_.state.put_result(site_.job.id,
                               receive_parcel(next(), most_sealed_bytes(site_), next));
      if (host_.options.announced && site_.member().post != Post::kHelper)
        host_.options.announced(plan_.request, outcome);
      host_.log(fmt::format("run {} finished", label()));
      *frame.mutable_done() = link_ ? link_->totals() : wire::Done();
      return write(frame);
    }
  }

  // The leader may itself be waiting out another node's timeout.
  Frame await(std::optional<Frame::ContentCase> due = {}) {
    std::optional<Frame> frame = inbox_.pop(kLeader, 6 * site_.timeout);
    if (!frame) throw PeerError("the leader went quiet, so the run was abandoned");
    if (due) expect_frame(*frame, *due);
    return std::move(*frame);
  }

  void write(const Frame& frame) {
    if (!call_.write(frame)) inbox_.throw_failure();
  }

  Host& host_;
  const Site& site_;
  Incoming& call_;
  const wire::Hello& hello_;
  Inbox& inbox_;
  Plan plan_;
  std::optional<Link> link_;
};

}  // namespace

void serve_run(Host& host, Incoming& call, const wire::Hello& hello) {
  const std::shared_ptr<Inbox> inbox = host.open_run(hello.run());
  ServedRun run(host, call, hello, *inbox);
  std::future<void> reader = std::async(std::launch::async, [&] {
    for (Frame frame; call.read(frame);) inbox->push(kLeader, std::exchange(frame, {}));
    inbox->fail(std::make_exception_ptr(PeerError(kHungUp)));
  });
  try {
    run.serve();
  } catch (const std::exception& error) {
    if (hello.purpose() == wire::Hello::RUN)
      host.log(fmt::format("run {} ended early: {}", run.label(), error.what()));
    call.write(failure_frame(error));
  }
  inbox->fail(std::make_exception_ptr(PeerError("the run is over")));
  // The leader hangs up once it has read the last frame, which cancelling now could lose.
  if (reader.wait_for(host.site.timeout) != std::future_status::ready) call.cancel();
}

}  // namespace dofsp::net
