#include "net/host.h"

#include <absl/cleanup/cleanup.h>
#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace dofsp::net {
namespace {

constexpr int kMostCallsEach = 16;

}  // namespace

Host::Host(const Site& held, const BitVector* set, ServerOptions chosen)
    : site(held),
      options(std::move(chosen)),
      state(options.state_file),
      submissions(site, state),
      set_(set) {
  if (set != nullptr)
    set_digest_ = Hasher("dofsp set").add(set->bytes(), set->byte_size()).finish();
  log(fmt::format("state in {}: {} of {} runs used", options.state_file.string(),
                  state.runs_used(site.job.id), site.job.max_runs));
  if (!site.uses_pads()) return;
  for (PadShape& shape : pad_shapes(site.job, site.layout, site.levels)) {
    if (std::ranges::count(shape.members, site.self) > 0)
      pads.emplace_back(std::move(shape), options.pad_folder, state);
  }
}

void Host::log(const std::string& line) const {
  if (options.log) options.log(line);
}

void Host::handle(Incoming& call) {
  const std::optional<NodeId> caller = site.job.find(call.caller());
  try {
    if (!caller)
      throw PeerError(
          "unknown key: the caller's key is not in this node's job; give both the same job file");
    std::unique_lock lock(mutex_);
    if (calls_[*caller] == kMostCallsEach)
      throw PeerError("it has too many calls from this caller at once; try again later");
    ++calls_[*caller];
    lock.unlock();
    const absl::Cleanup leave = [&] {
      const std::lock_guard relock(mutex_);
      --calls_[*caller];
    };
    route(call, *caller);
  } catch (const std::exception& error) {
    log(fmt::format("refused {}: {}", caller ? site.job.name(*caller) : "a stranger",
                    error.what()));
    call.write(failure_frame(error));
  }
}

void Host::route(Incoming& call, NodeId caller) {
  Frame frame;
  expect(call.read(frame), kHungUp);
  expect_frame(frame, Frame::kHello);
  const wire::Hello& hello = frame.hello();
  check_hello(site, hello);
  expect(site.self < site.layout.nodes(), "this replica is spare, and takes no part in runs");
  if (hello.purpose() == wire::Hello::LINK) return serve_link(call, caller, hello);
  if (hello.purpose() == wire::Hello::SUBMIT || hello.purpose() == wire::Hello::RESULT)
    return serve_submitter(*this, call, caller, hello);
  expect(hello.purpose() == wire::Hello::RUN || hello.purpose() == wire::Hello::CHECK,
         "a message is malformed: its purpose is unknown");
  if (caller == kLeader) return serve_run(*this, call, hello);
  if (hello.purpose() == wire::Hello::RUN) {
    throw PeerError(
        fmt::format("wrong role: only the leader, {}, may start a run, and the caller is {}",
                    site.job.name(kLeader), site.job.name(caller)));
  }
  *frame.mutable_welcome() = welcome();
  call.write(frame);
  call.read(frame);  // The caller hangs up first, so that it sees no early end.
}

void Host::serve_link(Incoming& call, NodeId caller, const wire::Hello& hello) {
  expect(caller < site.layout.nodes() && site.layout.successor(caller) == site.self,
         "wrong role: the job does not let the caller send to this node");
  std::weak_ptr<Inbox> inbox;
  {
    const std::lock_guard lock(mutex_);
    const auto found = runs_.find(hello.run());
    expect(found != runs_.end() && found->second.link_mark.empty() && !hello.mark().empty(),
           "a message came out of order: no run waits for this link");
    found->second.link_mark = hello.mark();
    inbox = found->second.inbox;
  }
  Frame frame;
  frame.mutable_welcome();
  call.write(frame);
  // The sender reports a broken link to the leader, so its end needs no word here.
  while (call.read(frame)) {
    const std::shared_ptr<Inbox> open = inbox.lock();
    if (!open || !open->push(caller, std::exchange(frame, {}))) return;
  }
}

wire::Welcome Host::welcome() {
  wire::Welcome made;
  made.set_runs_left(site.job.max_runs - std::min(site.job.max_runs, state.runs_used(site.job.id)));
  for (PadFile& pad : pads) {
    wire::PadSlot& slot = *made.add_pads();
    slot.set_pad(pad.shape().name);
    slot.set_id(std::string(pad.id()));
    slot.set_slot(pad.next_slot());
    slot.set_slots(pad.slots());
  }
  return made;
}

std::pair<Holdings, Digest> Host::holdings(wire::Welcome& welcome) {
  Holdings held{set_};
  if (site.job.scheme != Scheme::kShares) return {held, set_digest_};
  submissions.snapshot(held, welcome);
  Hasher labels("dofsp submissions");
  for (const wire::Submission& label : welcome.submissions())
    labels.add(label.party()).add(label.id());
  return {held, labels.finish()};
}

std::string Host::close_to_links(const std::string& run) {
  const std::lock_guard lock(mutex_);
  return std::exchange(runs_.at(run).link_mark, "closed");
}

std::shared_ptr<Inbox> Host::open_run(const std::string& run) {
  const std::lock_guard lock(mutex_);
  std::erase_if(runs_, [](const auto& entry) { return entry.second.inbox.expired(); });
  expect(run.size() == 16, "a message is malformed: its run has no id");
  auto inbox = std::make_shared<Inbox>();
  expect(runs_.try_emplace(run, OpenRun{inbox}).second, "a run with this id is still going");
  return inbox;
}

}  // namespace dofsp::net
