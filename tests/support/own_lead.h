#pragma once

#include "net/run/dial/roll_call.h"
#include "net/run/statements.h"
#include "protocol/scheme.h"
#include "random/seeded_coins.h"
#include "random/sources.h"
#include "support/checks.h"
#include "support/cluster.h"
#include "support/tampering.h"

namespace dofsp::test {

/// Alice's side of a run, for a test that then leads in its own way. She accepts the third and
/// later ranks.
struct OwnLead {
  explicit OwnLead(Cluster& cluster, const std::string& run = net::new_run_id())
      : membership(cluster.membership("alice")),
        session(membership, net::servers_of(membership.layout)) {
    net::Welcomes welcomes =
        net::greet(session, net::make_hello(membership, wire::Hello::RUN, run));
    counted = welcomes.begin()->second;
    holdings = net::open_leaders_parts(membership, plan, counted);
    holdings.set = &own_set;
    for (const auto& [node, start] : net::broker(membership, plan, session, welcomes))
      session.write(node, start);
  }

  Conclusion confer(const Tampering::Change& change = [](NodeId, Message&) { return true; }) {
    SeededCoins coins(system_key(), {});
    Tampering peers(session, change);
    return take_part(plan, kLeader, holdings, coins, peers);
  }

  wire::Statements collect(const Conclusion& own) {
    wire::Statements all;
    all.add_sealed(net::make_statement(membership, plan, own, counted));
    for (const NodeId node : std::span(membership.layout.holders()).subspan(1))
      all.add_sealed(net::receive_parcel(session.read(node, net::Frame::kParcel), UINT32_MAX,
                                         [&] { return session.read(node, net::Frame::kStep); }));
    return all;
  }

  void leave(const Bytes& sealed) {
    session.isolate_failures();
    for (const NodeId node : session.nodes())
      net::send_parcel(sealed, [&](const net::Frame& frame) { session.write(node, frame); });
    for (const NodeId node : session.nodes())
      refusals += error_of<PeerError>([&] { session.read(node, net::Frame::kDone); });
  }

  net::Membership membership;
  net::Session session;
  Plan plan = membership.plan({});
  BitVector own_set{{0xFC}, plan.items()};
  wire::Welcome counted;
  Holdings holdings;
  std::string refusals;
};

}  // namespace dofsp::test
