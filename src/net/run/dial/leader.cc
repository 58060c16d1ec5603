#include "net/run/dial/leader.h"

#include <fmt/format.h>

#include "net/run/dial/handshake.h"
#include "net/run/dial/roll_call.h"
#include "net/run/sealed_result.h"
#include "net/store/pad_file.h"
#include "net/transport/failures.h"
#include "protocol/scheme.h"
#include "random/seeded_coins.h"
#include "random/sources.h"
#include "text/text.h"

namespace dofsp::net {
namespace {

constexpr int kSlotAttempts = 8;

// Returns what the nodes sent among themselves.
Cost announce(const Membership& membership, Session& session, const Welcomes& welcomes,
              const PastResult& result, const Reporter& report) {
  session.isolate_failures();
  const Outcome nothing;
  const Bytes sealed = membership.layout.submitters().empty()
                           ? ""
                           : seal_result(membership, welcomes.begin()->second, result);
  for (const NodeId node : session.nodes()) {
    const bool helper = !membership.layout.seat(node).party;
    const Send send = [&](const Frame& frame) { session.write(node, frame); };
    send_outcome(helper ? nothing : result.outcome, send);
    if (!sealed.empty()) send_parcel(sealed, send);
  }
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

Run run_scheme(const Membership& membership, const Plan& plan, const BitVector& set,
               Session& session, const Welcomes& welcomes, const Reporter& report) {
  SeededCoins seeded(system_key(), {});
  PadCoins system;
  Run run;
  try {
    run.outcome =
        lead(plan, set, membership.uses_pads() ? static_cast<Coins&>(system) : seeded, session);
  } catch (const ProtocolError& error) {
    throw PeerError(fmt::format("{} or its sibling broke the protocol: {}",
                                membership.job.name(session.awaited()), error.what()));
  }
  if (plan.criteria.must_accept(kLeader) && !run.outcome.lies_in(set)) {
    throw PeerError(
        "the result is not in the leader's own set, so a node cheated or holds damaged data; it "
        "was not announced");
  }
  const Cost between = announce(membership, session, welcomes,
                                result_of(plan, run.outcome, welcomes.begin()->second), report);
  run.absent = plan.absent;
  run.cost = session.cost();
  run.cost.field = plan.field;
  run.cost.bytes += between.bytes;
  run.cost.symbols += between.symbols;
  return run;
}

Run attempt(const Membership& membership, const Plan& full, const BitVector& set,
            const WaitRules& rules, const Reporter& report) {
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
    const Welcomes welcomes =
        greet(session, make_hello(membership, wire::Hello::RUN, new_run_id(), full.request));
    const std::vector<std::size_t> absent = absent_from(membership, welcomes);
    const Plan plan = absent.empty() ? full : membership.plan(full.request, absent);
    if (const auto warning = compare_run_counts(membership, welcomes))
      tell(report, Severity::kWarning, *warning);
    for (const auto& [node, start] : broker(membership, plan, session, welcomes))
      session.write(node, start);
    turn.reset();
    return run_scheme(membership, plan, set, session, welcomes, report);
  });
}

}  // namespace

Run lead_run(const Membership& membership, Request request, const BitVector& set,
             const WaitRules& rules, const Reporter& report) {
  const Plan plan = membership.plan(request);
  for (int tries = 1;; ++tries) {
    try {
      Run run;
      with_ballots_in_step(membership, rules,
                           [&] { run = attempt(membership, plan, set, rules, report); });
      return run;
    } catch (const SlotTaken&) {
      if (tries == kSlotAttempts) throw;
      std::this_thread::sleep_for(Duration(tries * (system_key()[0] % 64)));
    }
  }
}

}  // namespace dofsp::net
