#include "net/run/dial/fetch_result.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <thread>
#include <utility>

#include "net/run/dial/handshake.h"
#include "net/run/statements.h"
#include "net/transport/failures.h"
#include "protocol/scheme.h"

namespace dofsp::net {
namespace {

// Each node's last word on the caller's answer. It stands while that node is silent, or a wait
// could end on an old result from the other.
class Notes {
 public:
  explicit Notes(const Membership& membership)
      : of_holders_(!membership.member().listens()),
        signed_ids_(of_holders_ && membership.job.scheme == Scheme::kTrio) {}

  void take(NodeId node, const wire::ResultNote& note) { notes_[node] = note; }

  // One holder may have missed a submission or a run, so either's word makes a result stale.
  [[nodiscard]] bool outdate(const FetchedResult& result) const {
    return std::ranges::any_of(notes_, [&](const auto& each) {
      const wire::ResultNote& note = each.second;
      const bool counted =
          std::ranges::count(result.counted, note.latest(), &wire::Submission::id) != 0;
      // A note is one node's word, and all three of a trio signed the ids that the run counted.
      if (signed_ids_ && !counted) return true;
      if (note.age() != wire::ResultNote::STALE) return false;
      // An older dofsp names no run, and no ids.
      return result.run.empty() || result.run == note.run() ||
             (of_holders_ && !counted && !note.latest().empty() && !result.counted.empty());
    });
  }

  [[nodiscard]] bool name_different_ballots() const {
    return signed_ids_ && std::ranges::any_of(notes_, [&](const auto& each) {
             return each.second.latest() != notes_.begin()->second.latest();
           });
  }

 private:
  bool of_holders_;
  bool signed_ids_;
  std::map<NodeId, wire::ResultNote> notes_;
};

// What came of asking each node once.
struct Answers {
  std::vector<FetchedResult> results;
  std::vector<std::string> problems;
  bool stale = false;
  bool none_yet = false;  // from a node that may have one later
  bool unheard = false;   // from a node that did not say whether it has one
  bool unreachable = false;

  std::optional<FetchedResult> latest(const Notes& notes) {
    for (FetchedResult& result : results) {
      if (notes.outdate(result)) result.age = wire::ResultNote::STALE;
    }
    const auto best = std::ranges::max_element(results, {}, [](const FetchedResult& result) {
      return std::pair(result.time, result.age == wire::ResultNote::CURRENT);
    });
    if (best == results.end()) return std::nullopt;
    return std::move(*best);
  }
};

void ask_node(const Membership& membership, NodeId node, const Frame& hello, const WaitRules& rules,
              Notes& notes, Answers& answers) {
  Session session(membership, {node}, rules);
  session.write(node, hello);
  const Frame first = session.read(node, Frame::kParcel);
  const wire::ResultNote& note = first.parcel().note();
  const bool stated = membership.job.scheme == Scheme::kTrio;
  notes.take(node, note);
  answers.stale |= note.age() == wire::ResultNote::STALE;
  if (note.age() == wire::ResultNote::STALE && hello.hello().current_only()) return;
  if (stated && first.parcel().size() == 0)
    throw PeerError(fmt::format("{}: {}{}", membership.job.name(node), kNoResultYet, kAskAgain));
  const Bytes bytes = receive_parcel(first, most_sealed_bytes(membership),
                                     [&] { return session.read(node, Frame::kStep); });
  FetchedResult result{node == membership.self ? decode_result(bytes, membership)
                       : stated                ? read_statements(membership, bytes)
                                               : open_result(membership, bytes),
                       note.age(), note.run()};
  expect(supports(membership.layout, result.request.operation), "its last result is malformed");
  check_announcement(result.outcome, membership.plan(result.request, result.absent),
                     stated ? result.outcome.openings() : from_wire(note.opened()));
  // An older holder gives its one result, whatever was asked for.
  if (hello.hello().has_wanted() &&
      kept_as(result.request.operation) != kept_as(static_cast<Operation>(hello.hello().wanted())))
    throw PeerError(
        fmt::format("{}: {} with that operation", membership.job.name(node), kNoResultYet));
  answers.results.push_back(std::move(result));
}

Answers ask_all(const Membership& membership, const Frame& hello, const WaitRules& rules,
                Notes& notes) {
  Answers answers;
  for (const NodeId node : membership.member().listens() ? std::vector{membership.self}
                                                         : servers_of(membership.layout)) {
    try {
      ask_node(membership, node, hello, rules, notes, answers);
    } catch (const Rejected& error) {
      // Under trio a result that passes is right, whatever the other holder gave.
      if (membership.job.scheme != Scheme::kTrio) throw;
      answers.problems.push_back(
          fmt::format("from {}: {}", membership.job.name(node), error.what()));
    } catch (const ProtocolError& error) {
      answers.problems.push_back(membership.job.name(node) + ": " + error.what());
    } catch (const PeerError& error) {
      const bool none =
          answers.problems.emplace_back(error.what()).find(kNoResultYet) != std::string::npos;
      (none ? answers.none_yet : answers.unheard) = true;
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
  std::optional<std::chrono::sys_seconds> doubted;
  bool heard_all = false;
  bool told_of_ids = false;
  Notes notes(membership);
  Duration waited{};
  for (Duration pause = kTick;; pause = std::min(2 * pause, 8 * kTick)) {
    Answers answers = ask_all(membership, hello, rules, notes);
    std::optional<FetchedResult> latest = answers.latest(notes);
    if (notes.name_different_ballots() && !std::exchange(told_of_ids, true))
      tell(report, Severity::kWarning,
           "the holders name different ballots as this party's latest; unless one has yet to be "
           "passed on, a holder lost its state or cheats");
    const bool unknown = latest && latest->age == wire::ResultNote::UNKNOWN;
    // Until every node has answered, any result may be from before the wait.
    if (wait && unknown && !heard_all) {
      if (!doubted)
        tell(report, Severity::kWarning,
             "an older dofsp kept the last result, so nothing shows that it is current; waiting "
             "for a later one");
      doubted = std::max(doubted, std::optional(latest->time));
    }
    heard_all |= !answers.unheard;
    if (latest && (!wait || latest->age == wire::ResultNote::CURRENT ||
                   (unknown && latest->time > doubted))) {
      // A wait may end between the two holders' announcements.
      if (!answers.problems.empty() && !(wait && answers.none_yet))
        tell(
            report, Severity::kWarning,
            "only one holder gave a result, and the other may know of a later run or submission: " +
                answers.problems.front());
      return std::move(*latest);
    }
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
