#include "net/session.h"

#include <fmt/format.h>

#include <utility>

#include "input/unicode.h"
#include "net/failures.h"

namespace dofsp::net {
namespace {

using namespace std::chrono_literals;
constexpr Duration kTick = 250ms;

}  // namespace

Session::Session(const Site& site, std::vector<NodeId> nodes, Watch watch)
    : site_(site), nodes_(std::move(nodes)), watch_(std::move(watch)) {
  for (const NodeId node : nodes_)
    calls_[node] = std::make_unique<Call>(site.identity, site.job.members[node], site.timeout,
                                          site.kept.get());
  try {
    threads_.emplace_back([this] { keep_watch(); });
    for (const NodeId node : nodes_) {
      await(node);
      if (const auto cause = calls_[node]->open()) {
        fail(std::make_exception_ptr(
            PeerError(fmt::format("{} cannot be reached: {}", site.job.name(node), *cause))));
        inbox_.throw_failure();
      }
      threads_.emplace_back([this, node] { listen(node); });
    }
  } catch (...) {
    stop();
    throw;
  }
}

Session::~Session() { stop(); }

void Session::stop() { fail(std::make_exception_ptr(PeerError("the session is over"))); }

void Session::fail(std::exception_ptr error) {
  inbox_.fail(std::move(error));
  const std::lock_guard lock(stopping_mutex_);
  if (std::exchange(stopped_, true)) return;
  stopping_.notify_all();
  for (const auto& [node, call] : calls_) call->cancel();
}

void Session::listen(NodeId node) {
  Call& call = *calls_.at(node);
  const std::string& name = site_.job.name(node);
  for (Frame frame; call.read(frame);) {
    if (!frame.has_failure()) {
      const bool last = frame.has_done();
      if (!inbox_.push(node, std::exchange(frame, {})) || last) return;
      continue;
    }
    const wire::Failure& failure = frame.failure();
    const std::string cause = printable(failure.cause().substr(0, 1000));
    const std::string refusal = fmt::format("{} refused: {}", name, cause);
    if (failure.try_again()) return fail(std::make_exception_ptr(SlotTaken(refusal)));
    if (!failure.has_lost() || failure.lost() >= site_.layout.nodes()) {
      return fail_node(node, refusal);
    }
    if (isolating_) continue;  // Its link has done its work.
    // The lost node's own word, if it comes, says more than its neighbour's.
    inbox_.fails_within(kTick);
    return fail(std::make_exception_ptr(PeerError(fmt::format(
        "{} cannot be reached from {}: {}", site_.job.name(failure.lost()), name, cause))));
  }
  fail_node(node, fmt::format("{} failed: {}", name, call.finish()));
}

void Session::fail_node(NodeId node, const std::string& message) {
  if (!isolating_) return fail(std::make_exception_ptr(PeerError(message)));
  calls_.at(node)->cancel();
  inbox_.push(node, failure_frame(PeerError(message)));
}

void Session::keep_watch() {
  const auto started = std::chrono::steady_clock::now();
  std::uint64_t seen = 0;
  Duration waited{};
  std::unique_lock lock(stopping_mutex_);
  while (!stopping_.wait_for(lock, kTick, [&] { return stopped_; })) {
    lock.unlock();
    const std::string& name = site_.job.name(awaited_);
    waited = std::exchange(seen, moves_) == moves_ ? waited + kTick : 0ms;
    if (waited > 0ms && watch_.waiting) watch_.waiting(name, waited);
    if (watch_.deadline && std::chrono::steady_clock::now() - started > *watch_.deadline) {
      fail(std::make_exception_ptr(
          PeerError("the deadline passed while waiting for " + name + "; raise --deadline")));
    }
    lock.lock();
  }
}

void Session::await(NodeId node) {
  awaited_ = node;
  ++moves_;
}

void Session::write(NodeId to, const Frame& frame) {
  await(to);
  cost_.bytes += wire_bytes(frame);
  if (!calls_.at(to)->write(frame) && !isolating_) inbox_.throw_failure();
}

Frame Session::read(NodeId from, Frame::ContentCase due, bool prompt) {
  await(from);
  std::optional<Frame> frame =
      inbox_.pop(from, prompt ? std::optional(2 * site_.timeout) : std::nullopt);
  if (!frame)
    throw PeerError(site_.job.name(from) +
                    " is connected but does not answer; see its log, or raise --timeout");
  if (frame->has_failure()) throw PeerError(frame->failure().cause());
  if (frame->content_case() != due)
    throw PeerError(site_.job.name(from) + " sent a message out of order");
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
  if (watch_.progress) watch_.progress(done, total);
}

}  // namespace dofsp::net
