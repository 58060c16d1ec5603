#include "net/client.h"

#include <fmt/format.h>

#include <algorithm>
#include <future>

#include "input/text.h"
#include "net/failures.h"
#include "net/handshake.h"
#include "net/pad_file.h"
#include "net/sealed_result.h"
#include "protocol/scheme.h"
#include "random/seeded_coins.h"
#include "random/sources.h"

namespace dofsp::net {
namespace {

constexpr int kSlotAttempts = 8;

// Returns what the nodes sent among themselves.
Cost announce(const Site& site, Session& session, const Welcomes& welcomes,
              const PastResult& result, const Reporter& report) {
  session.isolate_failures();
  const Outcome nothing;
  const Bytes sealed =
      site.layout.submitters().empty() ? "" : seal_result(site, welcomes.begin()->second, result);
  for (const NodeId node : session.nodes()) {
    const bool helper = !site.layout.seat(node).party;
    const Send send = [&](const Frame& frame) { session.write(node, frame); };
    send_outcome(helper ? nothing : result.outcome, send);
    if (!sealed.empty()) send_parcel(sealed, send);
  }
  session.begin_round();
  Cost between;
  for (const NodeId node : session.nodes()) {
    try {
      const Frame frame = session.read(node, Frame::kDone);
      between.bytes += frame.done().bytes();
      between.symbols += frame.done().symbols();
    } catch (const PeerError& error) {
      tell(report, Severity::kWarning,
           fmt::format("the result stands, but it may not have reached {}, whose traffic the "
                       "cost leaves out: {}",
                       site.job.name(node), error.what()));
    }
  }
  return between;
}

Run attempt(const Site& site, const Plan& plan, const BitVector& set, const Watch& watch,
            const Reporter& report) {
  Session session(site, servers_of(site.layout), watch);
  Welcomes welcomes;
  {
    // Handshakes that overlap would choose the same pad slot, and waste it.
    const FileLock turn(site.uses_pads() ? site.key_file : fs::path());
    welcomes = greet(session, make_hello(site, wire::Hello::RUN, new_run_id(), plan.request));
    for (const auto& [node, start] : broker(site, plan, session, welcomes))
      session.write(node, start);
  }

  SeededCoins seeded(system_key(), {});
  PadCoins system;
  Run run;
  try {
    run.outcome = lead(plan, set, site.uses_pads() ? static_cast<Coins&>(system) : seeded, session);
  } catch (const ProtocolError& error) {
    throw PeerError(fmt::format("{} or its twin broke the protocol: {}",
                                site.job.name(session.awaited()), error.what()));
  }
  const auto now = std::chrono::floor<std::chrono::seconds>(std::chrono::system_clock::now());
  const Cost between = announce(site, session, welcomes, {plan.request, run.outcome, now}, report);
  run.cost = session.cost();
  run.cost.field = plan.field;
  run.cost.bytes += between.bytes;
  run.cost.symbols += between.symbols;
  return run;
}

Request usual_request(const Job& job) { return {job.allowed.front()}; }

NodeCheck check_node(const Site& site, NodeId node) {
  try {
    Session session(site, {node});
    const wire::Welcome welcome =
        greet(session, make_hello(site, wire::Hello::CHECK, new_run_id(), usual_request(site.job)))
            .at(node);
    std::uint64_t left = welcome.runs_left();
    for (const wire::PadSlot& pad : welcome.pads())
      left = std::min(left, pad.slots() - std::min(pad.slots(), pad.slot()));
    return {node, std::nullopt, left};
  } catch (const PeerError& error) {
    return {node, error.what()};
  }
}

}  // namespace

Run lead_run(const Site& site, Request request, const BitVector& set, const Watch& watch,
             const Reporter& report) {
  const Plan plan = site.plan(request);
  for (int tries = 1;; ++tries) {
    try {
      return attempt(site, plan, set, watch, report);
    } catch (const SlotTaken&) {
      if (tries == kSlotAttempts) throw;
      std::this_thread::sleep_for(Duration(tries * (system_key()[0] % 64)));
    }
  }
}

std::vector<NodeCheck> check_nodes(const Site& site) {
  std::vector<std::future<NodeCheck>> pending;
  for (const NodeId node : servers_of(site.layout))
    pending.push_back(std::async(std::launch::async, check_node, std::cref(site), node));
  std::vector<NodeCheck> checks(pending.size());
  std::ranges::transform(pending, checks.begin(),
                         [](std::future<NodeCheck>& check) { return check.get(); });
  return checks;
}

void rehearse(const Site& site) {
  const Plan plan = site.plan(usual_request(site.job));
  Session session(site, servers_of(site.layout));
  broker(site, plan, session,
         greet(session, make_hello(site, wire::Hello::CHECK, new_run_id(), plan.request)));
}

}  // namespace dofsp::net
