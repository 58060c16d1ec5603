#include "net/run/serve/node_service.h"

#include <absl/cleanup/cleanup.h>
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "net/transport/failures.h"

namespace dofsp::net {
namespace {

constexpr int kMostCallsEach = 16;

}  // namespace

NodeService::NodeService(const Membership& held, std::shared_ptr<const BitVector> set,
                         ServiceOptions chosen)
    : membership(held),
      options(std::move(chosen)),
      state(options.state_file, options.log),
      submissions(membership, state, options.log),
      results(membership, state, submissions) {
  replace_set(std::move(set));
  log(fmt::format("state in {}: {} of {} runs used", options.state_file.string(),
                  state.runs_used(membership.job.id), membership.job.max_runs));
  for (PadShape& shape : own_pads(membership))
    pads.emplace_back(std::move(shape), options.pad_folder, state, options.log);
}

void NodeService::log_failure(const std::string& what, const std::exception& error) const {
  const bool routine = dynamic_cast<const PeerError*>(&error) != nullptr &&
                       dynamic_cast<const Rejected*>(&error) == nullptr;
  tell(options.log, routine ? Severity::kNote : Severity::kWarning,
       fmt::format("{}: {}", what, error.what()));
}

void NodeService::replace_set(std::shared_ptr<const BitVector> set) {
  const Digest digest =
      set ? Hasher("dofsp set").add(set->bytes(), set->byte_size()).finish() : Digest{};
  const std::lock_guard lock(mutex_);
  own_ = {std::move(set), digest};
}

OwnSet NodeService::own_set() {
  const std::lock_guard lock(mutex_);
  return own_;
}

void NodeService::handle(Incoming& call) {
  const std::optional<NodeId> id = membership.job.find(call.caller());
  try {
    if (!id)
      throw PeerError(
          "unknown key: the caller's key is not in this node's job; give both the same job file");
    std::unique_lock lock(mutex_);
    if (calls_[*id] == kMostCallsEach)
      throw PeerError("it has too many calls from this caller at once; try again later");
    ++calls_[*id];
    lock.unlock();
    const absl::Cleanup leave = [&] {
      const std::lock_guard relock(mutex_);
      --calls_[*id];
    };
    Caller caller(membership, call, *id, stopping);
    route(caller);
  } catch (const CallerGone& error) {
    log_failure("a call ended early", error);
    call.write(failure_frame(error));
  } catch (const std::exception& error) {
    log_failure("refused " + (id ? membership.job.name(*id) : "a stranger"), error);
    call.write(failure_frame(error));
  }
}

void NodeService::route(Caller& caller) {
  const Frame first = caller.next();
  expect_frame(first, Frame::kHello);
  const wire::Hello& hello = first.hello();
  check_hello(membership, hello);
  expect(membership.self < membership.layout.nodes(),
         "this replica is spare, and takes no part in runs");
  if (hello.purpose() == wire::Hello::LINK) return serve_link(caller, hello);
  if (hello.purpose() == wire::Hello::SUBMIT) return serve_submission(*this, caller);
  if (hello.purpose() == wire::Hello::DELIVER) return serve_ballots(*this, caller, hello);
  if (hello.purpose() == wire::Hello::PASS_ON) return pass_ballots_on(*this, caller, hello);
  if (hello.purpose() == wire::Hello::RESULT) return serve_result(*this, caller, hello);
  expect(hello.purpose() == wire::Hello::RUN || hello.purpose() == wire::Hello::CHECK,
         "a message is malformed: its purpose is unknown");
  const bool roll_only = hello.purpose() == wire::Hello::CHECK && hello.roll_only();
  if (caller.id() == kLeader && !roll_only) return serve_run(*this, caller, hello);
  if (hello.purpose() == wire::Hello::RUN) {
    throw PeerError(
        fmt::format("wrong role: only the leader, {}, may start a run, and the caller is {}",
                    membership.job.name(kLeader), caller.name()));
  }
  Frame reply;
  *reply.mutable_welcome() = roll_only ? submissions.roll() : welcome(hello);
  caller.write(reply);
  caller.linger();
}

void NodeService::serve_link(Caller& caller, const wire::Hello& hello) {
  expect(caller.id() < membership.layout.nodes() &&
             membership.layout.successor(caller.id()) == membership.self,
         "wrong role: the job does not let the caller send to this node");
  std::weak_ptr<Inbox> inbox;
  {
    const std::lock_guard lock(mutex_);
    const auto found = runs_.find(hello.run());
    expect(found != runs_.end() && found->second.link_mark.empty() && !hello.mark().empty(),
           "a message came out of order: no run waits for this link");
    // Neighbours on a ring share no key, so this is where they compare what they were asked.
    if ((hello.names_request() || membership.job.version > 1) &&
        request_in(hello) != found->second.request) {
      throw Rejected(fmt::format("cheating: the leader asked {} and {} for different operations",
                                 caller.name(), membership.member().name));
    }
    found->second.link_mark = hello.mark();
    inbox = found->second.inbox;
  }
  linked_.notify_all();
  Frame frame;
  frame.mutable_welcome();
  caller.write(frame);
  // The sender reports a broken link to the leader, so its end needs no word here.
  while (caller.read(frame)) {
    const std::shared_ptr<Inbox> open = inbox.lock();
    if (!open || !open->push(caller.id(), std::exchange(frame, {}))) return;
  }
}

wire::Welcome NodeService::welcome(const wire::Hello& hello) {
  if (hello.purpose() == wire::Hello::CHECK && !hello.rehearsal()) {
    state.verify(membership.job.id);
    for (PadFile& pad : pads) pad.verify({pad.next_slot(), pad.slots()});
  }
  state.check_writable(results.most_bytes(request_in(hello)));
  wire::Welcome made;
  made.set_hears_causes(true);
  made.set_knows_brisk(true);
  made.set_runs_left(membership.job.max_runs -
                     std::min(membership.job.max_runs, state.runs_used(membership.job.id)));
  for (PadFile& pad : pads) {
    wire::PadSlot& slot = *made.add_pads();
    slot.set_pad(pad.shape().name);
    slot.set_id(std::string(pad.id()));
    slot.set_slot(pad.next_slot());
    slot.set_slots(pad.slots());
  }
  return made;
}

bool NodeService::is_linked_within(const std::string& run, Duration patience) {
  std::unique_lock lock(mutex_);
  return linked_.wait_for(lock, patience, [&] { return !runs_.at(run).link_mark.empty(); });
}

std::string NodeService::close_to_links(const std::string& run) {
  const std::lock_guard lock(mutex_);
  return std::exchange(runs_.at(run).link_mark, "closed");
}

std::shared_ptr<Inbox> NodeService::open_run(const wire::Hello& hello) {
  const std::string& run = hello.run();
  const std::lock_guard lock(mutex_);
  std::erase_if(runs_, [](const auto& entry) { return entry.second.inbox.expired(); });
  expect(run.size() == 16, "a message is malformed: its run has no id");
  auto inbox = std::make_shared<Inbox>();
  expect(runs_.try_emplace(run, OpenRun{inbox, request_in(hello)}).second,
         "a run with this id is still going");
  return inbox;
}

}  // namespace dofsp::net
