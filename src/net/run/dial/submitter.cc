#include "net/run/dial/submitter.h"

#include <fmt/format.h>

#include "net/run/dial/handshake.h"
#include "net/run/sealed_result.h"
#include "protocol/shares/shares.h"
#include "random/sources.h"

namespace dofsp::net {

std::uint64_t submit(const Membership& membership, const BitVector& set, const WaitRules& rules) {
  // Both holders agree before either gets a share, so a plain absence replaces nothing.
  Session session(membership, servers_of(membership.layout), rules);
  or_abandon(session, [&] { return greet(session, make_hello(membership, wire::Hello::SUBMIT)); });
  SystemStream coins;
  const std::array<Bytes, 2> shares = shares::split(membership.plan({}), set, coins);
  Frame label;
  label.mutable_submission()->set_id(coins.bits(128));
  *label.mutable_submission()->mutable_result_key() = result_key(membership);
  try {
    for (unsigned lane = 0; lane < 2; ++lane) {
      const NodeId holder = membership.layout.holders()[lane];
      session.write(holder, label);
      send_parcel(shares[lane], [&](const Frame& frame) { session.write(holder, frame); });
    }
    for (const NodeId holder : session.nodes()) session.read(holder, Frame::kDone, false);
  } catch (const PeerError& error) {
    session.abandon(error);
    throw PeerError(fmt::format(
        "{}; the submission may have reached only one holder, so submit again", error.what()));
  }
  return session.cost().bytes;
}

}  // namespace dofsp::net
