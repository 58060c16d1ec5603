#include "net/run/dial/leader.h"

#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "net/run/dial/handshake.h"
#include "net/run/dial/roll_call.h"
#include "net/run/equals.h"
#include "net/run/sealed_result.h"
#include "net/run/statements.h"
#include "net/store/pad_file.h"
#include "net/transport/failures.h"
#include "protocol/ending/schedule.h"
#include "protocol/scheme.h"
#include "random/seeded_coins.h"
#include "random/sources.h"
#include "text/text.h"

namespace dofsp::net {
namespace {

constexpr int kSlotAttempts = 8;

// Waits for each node to keep the result. Returns what they sent among themselves.
Cost await_done(const Membership& membership, Session& session, const Reporter& report) {
  session.begin_round();
  Cost between;
  std::exception_ptr rejection;
  for (const NodeId node : session.nodes()) {
    try {
      const Frame frame = session.read(node, Frame::kDone);
      between.bytes += frame.done().bytes();
      between.symbols += frame.done().symbols();
    } catch (const Rejected&) {
      rejection = std::current_exception();
    } catch (const Error& error) {
      tell(report, Severity::kWarning,
           fmt::format("the result stands, but it may not have reached {}, whose traffic the cost "
                       "leaves out: {}",
                       membership.job.name(node), error.what()));
    }
  }
  if (rejection) std::rethrow_exception(rejection);
  return between;
}

void check_own_set(const Plan& plan, const Outcome& outcome, const BitVector& set) {
  if (!plan.criteria.must_accept(kLeader) || outcome.lies_in(set)) return;
  throw PeerError(
      std::string(
          "the result is not in the leader's own set, so a node cheated or holds damaged data") +
      (has_equals(plan.layout.scheme()) ? "" : "; it was not announced"));
}

Bytes sealed_for_submitters(const Membership& membership, const Plan& plan, const Outcome& outcome,
                            const wire::Welcome& counted) {
  return membership.layout.submitters().empty()
             ? ""
             : seal_result(membership, counted, result_of(plan, outcome, counted));
}

Outcome ask_and_announce(const Membership& membership, const Plan& plan, const BitVector& set,
                         Session& session, const wire::Welcome& counted) {
  SeededCoins seeded(system_key(), {});
  PadCoins system;
  Outcome outcome;
  try {
    outcome =
        lead(plan, set, membership.uses_pads() ? static_cast<Coins&>(system) : seeded, session);
  } catch (const ProtocolError& error) {
    throw PeerError(fmt::format("{} or its sibling broke the protocol: {}",
                                membership.job.name(session.awaited()), error.what()));
  }
  check_own_set(plan, outcome, set);
  session.isolate_failures();
  const Outcome nothing;
  const Bytes sealed = sealed_for_submitters(membership, plan, outcome, counted);
  for (const NodeId node : session.nodes()) {
    const Send send = [&](const Frame& frame) { session.write(node, frame); };
    send_outcome(membership.layout.seat(node).party ? outcome : nothing, send);
    if (!sealed.empty()) send_parcel(sealed, send);
  }
  return outcome;
}

// Equals each have the result already, so only the submitters need anything left for them.
Outcome confer_and_seal(const Membership& membership, const Plan& plan, const Holdings& holdings,
                        Session& session, const wire::Welcome& counted) {
  Conclusion conclusion = run_as_equal(membership, plan, holdings, session);
  check_own_set(plan, conclusion.outcome, *holdings.set);
  Bytes sealed;
  if (membership.job.scheme == Scheme::kTrio) {
    // A holder's parcel, even an empty one, also says that it needs its link no longer.
    const bool wanted = !membership.layout.submitters().empty();
    wire::Statements statements;
    if (wanted) statements.add_sealed(make_statement(membership, plan, conclusion, counted));
    session.begin_round();
    for (const NodeId node : std::span(membership.layout.holders()).subspan(1)) {
      statements.add_sealed(receive_parcel(session.read(node, Frame::kParcel, false),
                                           most_sealed_bytes(membership) / 3,
                                           [&] { return session.read(node, Frame::kStep); }));
    }
    if (wanted) sealed = statements.SerializeAsString();
  } else {
    sealed = sealed_for_submitters(membership, plan, conclusion.outcome, counted);
  }
  session.isolate_failures();
  for (const NodeId node : session.nodes())
    send_parcel(sealed, [&](const Frame& frame) { session.write(node, frame); });
  return std::move(conclusion.outcome);
}

LedRun attempt(const Membership& membership, const Plan& full, const BitVector& set,
               const WaitRules& rules, const Reporter& report, bool& started) {
  // Handshakes that overlap would choose the same pad slot, and waste it.
  Duration waited{};
  std::optional<FileLock> turn(std::in_place,
                               membership.uses_pads() ? membership.key_file : fs::path(), [&] {
                                 std::this_thread::sleep_for(kTick / 10);
                                 waited += kTick / 10;
                                 if (waited % kTick == Duration::zero())
                                   rules.look("another run with this key", waited);
                               });
  Session session(membership, servers_of(membership.layout), rules);
  return or_abandon(session, [&] {
    Welcomes welcomes =
        greet(session, make_hello(membership, wire::Hello::RUN, new_run_id(), full.request));
    const std::vector<std::size_t> absent = absent_from(membership, welcomes);
    Plan plan = absent.empty() ? full : membership.plan(full.request, absent);
    if (can_be_brisk(plan) &&
        std::ranges::all_of(welcomes, [](const auto& each) { return each.second.knows_brisk(); }))
      make_brisk(plan);
    const bool equals = has_equals(membership.job.scheme);
    wire::Welcome& counted = welcomes.begin()->second;
    Holdings holdings = equals ? open_leaders_parts(membership, plan, counted) : Holdings();
    holdings.set = &set;
    if (const auto warning = compare_run_counts(membership, welcomes))
      tell(report, Severity::kWarning, *warning);
    for (const auto& [node, start] : broker(membership, plan, session, welcomes)) {
      started = true;
      session.write(node, start);
    }
    turn.reset();
    LedRun run{{equals ? confer_and_seal(membership, plan, holdings, session, counted)
                       : ask_and_announce(membership, plan, set, session, counted),
                {},
                absent},
               result_of(plan, {}, counted).counted};
    const Cost between = await_done(membership, session, report);
    run.cost = session.cost();
    run.cost.field = plan.field;
    run.cost.bytes += between.bytes;
    run.cost.symbols += between.symbols;
    return run;
  });
}

}  // namespace

LedRun lead_run(const Membership& membership, Request request, const BitVector& set,
                const WaitRules& rules, const Reporter& report) {
  const Plan plan = membership.plan(request);
  for (int tries = 1;; ++tries) {
    bool started = false;
    try {
      LedRun run;
      with_ballots_in_step(membership, rules,
                           [&] { run = attempt(membership, plan, set, rules, report, started); });
      return run;
    } catch (const SlotTaken&) {
      // Otherwise a node that cheats could have one command make several runs.
      if (started || !membership.uses_pads() || tries == kSlotAttempts) throw;
      std::this_thread::sleep_for(Duration(tries * (system_key()[0] % 64)));
    }
  }
}

}  // namespace dofsp::net
