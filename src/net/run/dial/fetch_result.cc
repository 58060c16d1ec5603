#include "net/run/dial/fetch_result.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <thread>
#include <utility>

#include "net/run/dial/handshake.h"
#include "net/run/dial/result_notes.h"
#include "net/run/statements.h"
#include "net/transport/failures.h"
#include "protocol/scheme.h"

namespace dofsp::net {
namespace {

// What a wait keeps from one round of asking to the next.
struct Memory {
  ResultNotes notes;
  std::map<NodeId, std::chrono::sys_seconds> first_times{};  // of what each node had at first
};

// What came of asking each node once.
struct Answers {
  std::map<NodeId, FetchedResult> results;
  std::vector<std::string> problems;
  bool stale = false;
  bool later = false;     // than what that node had at first
  bool none_yet = false;  // from a node that may have one later
  bool unreachable = false;

  std::optional<FetchedResult> latest(const ResultNotes& notes) {
    for (auto& [node, result] : results) result.age = notes.age(node, result);
    const auto best = std::ranges::max_element(results, {}, [](const auto& each) {
      return std::pair(each.second.time, each.second.age == wire::ResultNote::CURRENT);
    });
    if (best == results.end()) return std::nullopt;
    return std::move(best->second);
  }
};

ResultNotes notes_for(const Membership& membership) {
  using enum ResultNotes::From;
  if (membership.member().listens()) return {membership.self, kOwnNode};
  return {membership.self, membership.job.scheme == Scheme::kTrio ? kTrio : kHolders};
}

void ask_node(const Membership& membership, NodeId node, const Frame& hello, const WaitRules& rules,
              Memory& memory, Answers& answers) {
  Session session(membership, {node}, rules);
  session.write(node, hello);
  const Frame first = session.read(node, Frame::kParcel);
  const wire::ResultNote& note = first.parcel().note();
  const bool stated = membership.job.scheme == Scheme::kTrio;
  memory.notes.take(node, note);
  answers.stale |= note.age() == wire::ResultNote::STALE;
  if (note.age() == wire::ResultNote::STALE && hello.hello().current_only()) return;
  if (first.parcel().size() == 0)
    throw PeerError(fmt::format("{}: {}{}", membership.job.name(node), kNoResultYet, kAskAgain));
  const Bytes bytes = receive_parcel(first, most_sealed_bytes(membership),
                                     [&] { return session.read(node, Frame::kStep); });
  FetchedResult result{node == membership.self ? decode_result(bytes, membership)
                       : stated                ? read_statements(membership, bytes)
                                               : open_result(membership, bytes)};
  expect(supports(membership.layout, result.request.operation), "its last result is malformed");
  check_announcement(result.outcome, membership.plan(result.request, result.absent),
                     stated ? result.outcome.openings() : from_wire(note.opened()));
  // An older holder gives its one result, whatever was asked for.
  if (hello.hello().has_wanted() &&
      kept_as(result.request.operation) != kept_as(static_cast<Operation>(hello.hello().wanted())))
    throw PeerError(
        fmt::format("{}: {} with that operation", membership.job.name(node), kNoResultYet));
  answers.later |= result.time > memory.first_times.try_emplace(node, result.time).first->second;
  answers.results.emplace(node, std::move(result));
}

Answers ask_all(const Membership& membership, const Frame& hello, const WaitRules& rules,
                Memory& memory) {
  Answers answers;
  for (const NodeId node : membership.member().listens() ? std::vector{membership.self}
                                                         : servers_of(membership.layout)) {
    try {
      ask_node(membership, node, hello, rules, memory, answers);
    } catch (const Rejected& error) {
      // Under trio a result that passes is right, whatever the other holder gave.
      if (membership.job.scheme != Scheme::kTrio) throw;
      answers.problems.push_back(
          fmt::format("from {}: {}", membership.job.name(node), error.what()));
    } catch (const ProtocolError& error) {
      answers.problems.push_back(membership.job.name(node) + ": " + error.what());
    } catch (const PeerError& error) {
      if (answers.problems.emplace_back(error.what()).find(kNoResultYet) != std::string::npos) {
        answers.none_yet = true;
        memory.first_times.try_emplace(node, std::chrono::sys_seconds::min());
      }
      answers.unreachable |= dynamic_cast<const Unreachable*>(&error) != nullptr;
    }
  }
  return answers;
}

}  // namespace

FetchedResult fetch_result(const Membership& membership, std::optional<Operation> operation,
                           bool wait, const WaitRules& rules, const Reporter& report) {
  Frame hello = make_hello(membership, wire::Hello::RESULT);
  if (operation) hello.mutable_hello()->set_wanted(static_cast<std::uint32_t>(*operation));
  hello.mutable_hello()->set_current_only(wait);
  hello.mutable_hello()->set_takes_note(true);
  Memory memory{notes_for(membership)};
  bool told_of_ids = false, told_of_doubt = false;
  Duration waited{};
  for (Duration pause = kTick;; pause = std::min(2 * pause, 8 * kTick)) {
    Answers answers = ask_all(membership, hello, rules, memory);
    std::optional<FetchedResult> latest = answers.latest(memory.notes);
    if (memory.notes.name_different_ballots() && !std::exchange(told_of_ids, true))
      tell(report, Severity::kWarning,
           "the holders name different ballots as this party's latest; unless one has yet to be "
           "passed on, a holder lost its state or cheats");
    const bool unknown = latest && latest->age == wire::ResultNote::UNKNOWN;
    if (latest &&
        (!wait || latest->age == wire::ResultNote::CURRENT || (unknown && answers.later))) {
      // A wait may end between the two holders' announcements.
      if (!answers.problems.empty() && !(wait && answers.none_yet))
        tell(
            report, Severity::kWarning,
            "only one holder gave a result, and the other may know of a later run or submission: " +
                answers.problems.front());
      return std::move(*latest);
    }
    if (unknown && !std::exchange(told_of_doubt, true))
      tell(report, Severity::kWarning,
           "an older dofsp kept the last result, so nothing shows that it is current; waiting for "
           "a later one");
    // A wait outlasts a node's restart, but does not start with every node away.
    const bool hopeful = latest || answers.stale || answers.none_yet ||
                         (answers.unreachable && waited > Duration::zero());
    if (!wait || !hopeful)
      throw PeerError(fmt::format("{}", fmt::join(answers.problems, "; and ")));
    for (const Duration end = waited + pause; waited < end;) {
      std::this_thread::sleep_for(kTick);
      rules.look("the next run", waited += kTick);
    }
  }
}

}  // namespace dofsp::net
