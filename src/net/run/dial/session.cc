#include "net/run/dial/session.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "net/transport/failures.h"
#include "net/transport/port.h"

namespace dofsp::net {

Session::Session(const Membership& membership, std::vector<NodeId> nodes, WaitRules rules)
    : membership_(membership), nodes_(std::move(nodes)), rules_(std::move(rules)) {
  check_descriptors(nodes_.size());
  rules_.look(membership.job.name(nodes_.front()));
  for (const NodeId node : nodes_)
    lines_[node].call = std::make_unique<Call>(membership.identity, membership.job.members[node],
                                               membership.timeout, membership.kept.get());
  try {
    threads_.emplace_back([this] { keep_watch(); });
    for (const NodeId node : nodes_) connect(node);
  } catch (const std::exception& error) {
    abandon(error);
    stop();
    throw;
  }
}

Session::~Session() { stop(); }

void Session::connect(NodeId node) {
  await(node);
  in_call_ = true;
  const std::optional<std::string> cause = lines_.at(node).call->open();
  in_call_ = false;
  if (cause)
    inbox_.fail(std::make_exception_ptr(
        Unreachable(fmt::format("{} cannot be reached: {}", membership_.job.name(node), *cause))));
  if (inbox_.has_failed()) inbox_.throw_failure();
  const std::lock_guard lock(mutex_);
  lines_.at(node).open = true;
  threads_.emplace_back([this, node] {
    listen(node);
    const std::lock_guard relock(mutex_);
    lines_.at(node).open = false;
    changed_.notify_all();
  });
}

void Session::abandon(const std::exception& cause) {
  inbox_.fail(std::make_exception_ptr(PeerError("the session is over")));
  const Frame farewell = failure_frame(cause);
  const auto hears = [](const auto& entry) {
    return entry.second.open && entry.second.hears_causes;
  };
  std::unique_lock lock(mutex_);
  for (const auto& entry : lines_) {
    if (!hears(entry)) continue;
    lock.unlock();
    transmit(entry.first, farewell);
    lock.lock();
  }
  // Cancelling at once could lose the frame. A node that has read it hangs up.
  changed_.wait_for(lock, 4 * kTick, [&] { return std::ranges::none_of(lines_, hears); });
}

void Session::stop() {
  inbox_.fail(std::make_exception_ptr(PeerError("the session is over")));
  const std::lock_guard lock(mutex_);
  stopped_ = true;
  changed_.notify_all();
  for (const auto& [node, line] : lines_) line.call->cancel();
}

void Session::listen(NodeId node) {
  Line& line = lines_.at(node);
  for (Frame frame; line.call->read(frame);) {
    if (frame.has_failure()) {
      if (!hear_failure(node, frame.failure())) return;
      continue;
    }
    if (frame.has_welcome()) line.hears_causes = frame.welcome().hears_causes();
    const bool last = frame.has_done();
    inbox_.push(node, std::exchange(frame, {}));
    if (last) return;
  }
  if (!inbox_.has_failed())
    fail_node(node, PeerError(fmt::format("{} failed: {}", membership_.job.name(node),
                                          line.call->finish())));
}

bool Session::hear_failure(NodeId node, const wire::Failure& failure) {
  const std::string& name = membership_.job.name(node);
  if (failure.has_lost() && failure.lost() < membership_.layout.nodes()) {
    if (isolating_) return true;  // Its link has done its work.
    // The lost node's own word, if it comes, says more than its neighbour's.
    inbox_.fails_within(kTick);
    inbox_.fail(std::make_exception_ptr(
        PeerError(fmt::format("{} cannot be reached from {}: {}",
                              membership_.job.name(failure.lost()), name, cause_in(failure)))));
    return true;
  }
  const std::string refusal = fmt::format("{} refused: {}", name, cause_in(failure));
  if (failure.try_again()) inbox_.fail(std::make_exception_ptr(SlotTaken(refusal)));
  if (failure.rejects()) {
    fail_node(node, Rejected(refusal));
  } else {
    fail_node(node, PeerError(refusal));
  }
  return false;
}

void Session::fail_node(NodeId node, const PeerError& error) {
  if (isolating_) {
    inbox_.push(node, failure_frame(error));
  } else {
    inbox_.fail(std::make_exception_ptr(error));
  }
  lines_.at(node).call->cancel();
}

void Session::keep_watch() {
  std::uint64_t seen = 0;
  Duration waited{};
  std::unique_lock lock(mutex_);
  while (!changed_.wait_for(lock, kTick, [&] { return stopped_; })) {
    lock.unlock();
    waited = std::exchange(seen, moves_) == moves_ ? waited + kTick : Duration::zero();
    try {
      if (!inbox_.has_failed()) rules_.look(membership_.job.name(awaited_), waited);
    } catch (...) {
      inbox_.fail(std::current_exception());
    }
    // The other calls stay, so that their nodes can be told the cause.
    if (inbox_.has_failed() && in_call_ && waited > Duration::zero())
      lines_.at(awaited_).call->cancel();
    lock.lock();
  }
}

void Session::await(NodeId node) {
  awaited_ = node;
  ++moves_;
}

bool Session::transmit(NodeId to, const Frame& frame) {
  await(to);
  in_call_ = true;
  const bool sent = lines_.at(to).call->write(frame);
  in_call_ = false;
  return sent;
}

void Session::write(NodeId to, const Frame& frame) {
  if (!isolating_ && rules_.stop.stop_requested()) rules_.look({});
  cost_.bytes += wire_bytes(frame);
  if ((inbox_.has_failed() || !transmit(to, frame)) && !isolating_) inbox_.throw_failure();
}

Frame Session::read(NodeId from, Frame::ContentCase due, bool prompt) {
  await(from);
  std::optional<Frame> frame =
      inbox_.pop(from, prompt ? std::optional(2 * membership_.timeout) : std::nullopt);
  if (!frame)
    throw PeerError(membership_.job.name(from) +
                    " is connected but does not answer; see its log, or raise --timeout");
  if (frame->failure().rejects()) throw Rejected(frame->failure().cause());
  if (frame->has_failure()) throw PeerError(frame->failure().cause());
  if (frame->content_case() != due)
    throw PeerError(membership_.job.name(from) + " sent a message out of order");
  cost_.bytes += wire_bytes(*frame);
  return std::move(*frame);
}

Cost Session::cost() const {
  Cost cost = cost_;
  cost.rounds = rounds();
  cost.symbols = cost.upload_symbols + cost.download_symbols;
  return cost;
}

void Session::send(NodeId to, Message message) {
  cost_.upload_symbols += message.symbols;
  write(to, to_frame(std::move(message)));
}

Message Session::receive(NodeId from) {
  Message message = to_message(read(from, Frame::kStep, false));
  cost_.download_symbols += message.symbols;
  return message;
}

void Session::progress(std::uint64_t done, std::uint64_t total) {
  if (rules_.progress) rules_.progress(done, total);
}

}  // namespace dofsp::net
