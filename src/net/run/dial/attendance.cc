#include "net/run/dial/attendance.h"

#include <fmt/format.h>

#include <thread>

#include "net/run/ballot.h"
#include "net/run/dial/roll_call.h"

namespace dofsp::net {
namespace {

Roll ask_holders(const Membership& membership, const WaitRules& rules, bool one_must_answer) {
  Frame hello =
      make_hello(membership, wire::Hello::CHECK, new_run_id(), {membership.job.allowed.front()});
  hello.mutable_hello()->set_roll_only(true);
  // An older holder gives the leader its labels in a check, and need not read its files for that.
  hello.mutable_hello()->set_rehearsal(true);
  Roll roll;
  Welcomes welcomes;
  for (const NodeId node : servers_of(membership.layout)) {
    try {
      Session session(membership, {node}, rules);
      Welcomes one = greet(session, hello);
      if (!one.at(node).has_frozen() && membership.self != kLeader)
        throw PeerError(membership.job.name(node) +
                        " runs an older dofsp, which tells only the leader who has answered; ask "
                        "the leader");
      welcomes.merge(one);
    } catch (const PeerError& error) {
      roll.problem = error.what();
      roll.is_plain_wait = false;
    }
  }
  if (welcomes.empty() && one_must_answer) throw PeerError(roll.problem);
  for (const auto& [node, welcome] : welcomes) {
    roll.frozen = roll.frozen || welcome.frozen();
    for (const wire::Submission& label : welcome.submissions()) {
      roll.is_plain_wait = roll.is_plain_wait && !label.stale();
      if (label.stale() || label.party() >= membership.layout.nodes() ||
          membership.layout.seat(label.party()).duty != Duty::kSubmitter)
        continue;
      wire::Submission& newest = roll.answers.try_emplace(label.party(), label).first->second;
      if (is_newer(label, newest)) newest = label;
    }
  }
  try {
    if (roll.problem.empty()) absent_from(membership, welcomes);
  } catch (const BallotsBehind&) {
    // A run has those passed on.
  } catch (const PeerError& error) {
    roll.problem = error.what();
  }
  return roll;
}

}  // namespace

Roll take_roll(const Membership& membership, bool wait, const WaitRules& rules) {
  if (!has_gates(membership.job.scheme)) return {};
  const std::size_t parties = membership.layout.parties(),
                    nodes = parties - membership.layout.submitters().size();
  Duration waited{};
  for (Duration pause = kTick;; pause = std::min(2 * pause, 8 * kTick)) {
    // A wait outlasts a holder's restart, but does not start with every holder away.
    Roll roll = ask_holders(membership, rules, waited == Duration::zero());
    if (!wait || roll.problem.empty()) return roll;
    const std::string awaited =
        roll.is_plain_wait
            ? fmt::format("more answers, with {} of {} in", nodes + roll.answers.size(), parties)
            : fmt::format("a run to be possible ({})", roll.problem);
    for (const Duration end = waited + pause; waited < end;) {
      std::this_thread::sleep_for(kTick);
      rules.look(awaited, waited += kTick);
    }
  }
}

}  // namespace dofsp::net
