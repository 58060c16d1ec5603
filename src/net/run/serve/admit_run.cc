#include <fmt/format.h>

#include "net/run/agreement.h"
#include "net/run/serve/served_run.h"
#include "net/transport/failures.h"
#include "problem/names.h"
#include "protocol/ending/schedule.h"

// A listening node's side of the handshake. No set, share or query moves here.
namespace dofsp::net {

std::unique_ptr<Coins> ServedRun::shake_hands() {
  Frame reply;
  wire::Welcome& welcome = *reply.mutable_welcome() = service_.welcome(hello_);
  if (is_real()) check_policy(welcome);
  welcome.set_frozen(service_.submissions.is_frozen());
  const Submissions::Snapshot& submitted = submitted_.emplace(service_.submissions.snapshot());
  for (const wire::Submission& label : submitted.labels) {
    *welcome.add_submissions() = label;
    expect(label.claim().empty() || hello_.knows_claims() || has_equals(membership_.job.scheme),
           "a party has answered in a browser, and the leader's dofsp is too old to leave it the "
           "result; upgrade the leader");
  }
  *counted_.mutable_submissions() = welcome.submissions();
  if (const auto successor = membership_.layout.successor(membership_.self))
    link_.emplace(membership_, *service_.links, *successor);
  std::unique_ptr<Coins> coins;
  if (has_equals(membership_.job.scheme)) {
    link_to_equal(reply);
  } else {
    coins = agree_on_coins(std::move(reply),
                           has_gates(membership_.job.scheme) ? submitted.digest : own_.digest);
  }
  count_in(submitted);
  if (brisk_) make_brisk(plan_);
  // Equals first compare their copies, so that a bad ballot is not frozen in.
  if (!has_equals(membership_.job.scheme)) inputs_taken();
  if (!membership_.layout.can_be_left_out(membership_.self)) take_run();
  service_.log(fmt::format("run {} started: {}", label(), name_of(plan_.operation())));
  return coins;
}

std::unique_ptr<Coins> ServedRun::agree_on_coins(Frame welcome, const Digest& held) {
  Agreement agreement(membership_, plan_, hello_, held);
  *welcome.mutable_welcome()->mutable_offer() = agreement.offer();
  write(welcome);

  const wire::Agree agree = await(Frame::kAgree).agree();
  choose_schedule(agree.brisk());
  const bool later = brisk_ && has_gates(membership_.job.scheme);
  if (link_ && !later) dial_successor(agreement.mark(agree));
  Frame reply;
  *reply.mutable_agreed() =
      agreement.agree(agree, is_real() ? take_slots(agree) : PadCoins::Slots());
  // Siblings that have this node's vouchers can run without it, so vouching counts the run. The
  // leader may first see the tags alone, and then sets that differ cost no run.
  if (agree.tags_first()) {
    Frame tags = reply;
    for (wire::Voucher& voucher : *tags.mutable_agreed()->mutable_vouchers()) {
      voucher.clear_keys();
      voucher.clear_mac();
    }
    write(tags);
    await(Frame::kAgree);
  }
  if (is_real() && membership_.layout.can_be_left_out(membership_.self)) take_run();
  write(reply);
  if (later) link_both_ways(agreement.mark(agree));
  const wire::Start start = await_start();
  return agreement.start(start, service_.close_to_links(hello_.run()));
}

void ServedRun::link_to_equal(const Frame& welcome) {
  write(welcome);
  if (!link_) return choose_schedule(await_start().brisk());
  choose_schedule(await(Frame::kAgree).agree().brisk());
  if (!brisk_) dial_successor(hello_.run());
  Frame reply;
  reply.mutable_agreed();
  write(reply);
  if (brisk_) link_both_ways(hello_.run());
  await_start();
}

void ServedRun::choose_schedule(bool brisk) {
  expect(!brisk || can_be_brisk(plan_), "a message is malformed: this job has no brisk schedule");
  brisk_ = brisk;
}

// This overlaps with the leader's round. Both links are up before the run is counted.
void ServedRun::link_both_ways(const std::string& mark) {
  dial_successor(mark);
  const auto deadline = std::chrono::steady_clock::now() + 6 * membership_.timeout;
  while (!service_.is_linked_within(hello_.run(), Duration(20))) {
    if (inbox_.has_failed()) inbox_.throw_failure();
    if (std::chrono::steady_clock::now() > deadline)
      throw PeerError("the other holder never linked to it, so the run was abandoned");
  }
}

void ServedRun::dial_successor(const std::string& mark) {
  Frame joining = make_hello(membership_, wire::Hello::LINK, hello_.run(), plan_.request);
  joining.mutable_hello()->set_names_request(true);
  joining.mutable_hello()->set_mark(mark);
  link_.value().join(joining, inbox_);
}

wire::Start ServedRun::await_start() {
  wire::Start start = await(Frame::kStart).start();
  expect(is_real(), "a message came out of order: a check starts no run");
  return start;
}

void ServedRun::check_policy(const wire::Welcome& welcome) const {
  if (!membership_.job.allows(plan_.operation())) {
    throw PeerError(fmt::format(
        "the operation {} is not allowed by the job; the parties must agree to add it to 'allow'",
        plan_.operation() == Operation::kThreshold ? "intersect" : name_of(plan_.operation())));
  }
  if (welcome.runs_left() == 0) refuse_spent();
  for (const wire::PadSlot& pad : welcome.pads()) {
    if (pad.slot() < pad.slots()) continue;
    throw PeerError(fmt::format(
        "the pad {} is used up; make a new one with `dofsp pads`, for all who hold it", pad.pad()));
  }
}

PadCoins::Slots ServedRun::take_slots(const wire::Agree& agree) {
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

void ServedRun::count_in(const Submissions::Snapshot& submitted) {
  service_.submissions.check_countable(submitted);
  holdings_.shares = submitted.shares;
  holdings_.ballots = submitted.digest;
  for (const wire::Submission& label : submitted.labels) {
    if (!label.stale()) (*kept_.mutable_counted())[label.party()] = label.id();
  }
  if (!submitted.absent.empty()) plan_ = membership_.plan(plan_.request, submitted.absent);
}

void ServedRun::inputs_taken() {
  if (submitted_ && !submitted_->absent.empty()) service_.submissions.freeze(*submitted_);
  submitted_.reset();
}

void ServedRun::take_run() {
  if (!service_.state.take_run(membership_.job.id, membership_.job.max_runs)) refuse_spent();
}

void ServedRun::refuse_spent() const {
  throw PeerError(fmt::format(
      "the job's run limit is spent (max_runs = {}); the parties must agree to raise it",
      membership_.job.max_runs));
}

}  // namespace dofsp::net
