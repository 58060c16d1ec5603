#include "net/run/dial/fetch_result.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <thread>

#include "net/run/dial/session.h"
#include "net/run/serve/kept_results.h"
#include "net/transport/failures.h"

namespace dofsp::net {
namespace {

FetchedResult ask_node(const Membership& membership, NodeId node, const Frame& hello,
                       const WaitRules& rules) {
  Session session(membership, {node}, rules);
  session.write(node, hello);
  const Frame first = session.read(node, Frame::kParcel);
  const wire::ResultNote& note = first.parcel().note();
  try {
    const Bytes bytes = receive_parcel(first, most_sealed_bytes(membership),
                                       [&] { return session.read(node, Frame::kStep); });
    FetchedResult result{node == membership.self ? decode_result(bytes, membership.levels)
                                                 : open_result(membership, bytes),
                         note.age()};
    check_announcement(result.outcome, result.request, membership.levels,
                       note.has_opened()
                           ? std::optional(Range{note.opened().begin(), note.opened().end()})
                           : std::nullopt);
    // An older holder gives its one result, whatever was asked for.
    if (hello.hello().has_wanted() && kept_as(result.request.operation) !=
                                          kept_as(static_cast<Operation>(hello.hello().wanted())))
      throw PeerError(
          fmt::format("{}: {} with that operation", membership.job.name(node), kNoResultYet));
    return result;
  } catch (const ProtocolError& error) {
    throw PeerError(membership.job.name(node) + ": " + error.what());
  }
}

// What came of asking each node once.
struct Answers {
  std::optional<FetchedResult> latest;
  std::vector<std::string> problems;
  bool none_yet = false;  // from a node that may have one later
  bool unreachable = false;

  void add(FetchedResult result) {
    // Times are in seconds, so two runs may tie. Of one run, what either holder knows counts.
    const bool same = latest && result.time == latest->time && result.outcome == latest->outcome;
    if (same) {
      latest->age = std::max(latest->age, result.age);
    } else if (!latest || result.time > latest->time ||
               (result.time == latest->time && result.age == wire::ResultNote::CURRENT)) {
      latest = std::move(result);
    }
  }
};

Answers ask_all(const Membership& membership, const Frame& hello, const WaitRules& rules) {
  Answers answers;
  for (const NodeId node : membership.member().listens() ? std::vector{membership.self}
                                                         : membership.layout.opener_group()) {
    try {
      answers.add(ask_node(membership, node, hello, rules));
    } catch (const Rejected&) {
      throw;
    } catch (const PeerError& error) {
      answers.none_yet |=
          answers.problems.emplace_back(error.what()).find(kNoResultYet) != std::string::npos;
      answers.unreachable |= dynamic_cast<const Unreachable*>(&error) != nullptr;
    }
  }
  return answers;
}

}  // namespace

FetchedResult fetch_result(const Membership& membership, std::optional<Operation> operation,
                           bool wait, const WaitRules& rules) {
  Frame hello = make_hello(membership, wire::Hello::RESULT);
  if (operation) hello.mutable_hello()->set_wanted(static_cast<std::uint32_t>(*operation));
  hello.mutable_hello()->set_current_only(wait);
  Duration waited{};
  for (Duration pause = kTick;; pause = std::min(2 * pause, 8 * kTick)) {
    Answers answers = ask_all(membership, hello, rules);
    // An older holder may offer what the other knows to be stale.
    const bool doubted = wait && answers.none_yet && answers.latest &&
                         answers.latest->age == wire::ResultNote::UNKNOWN;
    if (answers.latest && !doubted) return std::move(*answers.latest);
    // A wait outlasts a node's restart, but does not start with every node away.
    if (!wait || !(answers.none_yet || (answers.unreachable && waited > Duration::zero())))
      throw PeerError(fmt::format("{}", fmt::join(answers.problems, "; and ")));
    for (const Duration end = waited + pause; waited < end;) {
      std::this_thread::sleep_for(kTick);
      rules.look("the next run", waited += kTick);
    }
  }
}

}  // namespace dofsp::net
