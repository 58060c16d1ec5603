#include "net/submitter.h"

#include <fmt/format.h>

#include "net/handshake.h"
#include "protocol/shares/shares.h"
#include "random/sources.h"

namespace dofsp::net {

std::uint64_t submit(const Site& site, const BitVector& set, const Watch& watch) {
  // Both holders agree before either gets a share, so a plain absence replaces nothing.
  Session session(site, servers_of(site.layout), watch);
  greet(session, make_hello(site, wire::Hello::SUBMIT));
  SystemStream coins;
  const std::array<Bytes, 2> shares = shares::split(site.plan({}), set, coins);
  Frame label;
  label.mutable_submission()->set_id(coins.bits(128));
  *label.mutable_submission()->mutable_result_key() = result_key(site);
  try {
    for (unsigned lane = 0; lane < 2; ++lane) {
      const NodeId holder = site.layout.holders()[lane];
      session.write(holder, label);
      send_parcel(shares[lane], [&](const Frame& frame) { session.write(holder, frame); });
    }
    for (const NodeId holder : session.nodes()) session.read(holder, Frame::kDone, false);
  } catch (const PeerError& error) {
    throw PeerError(fmt::format(
        "{}; the submission may have reached only one holder, so submit again", error.what()));
  }
  return session.cost().bytes;
}

PastResult fetch_result(const Site& site) {
  std::optional<PastResult> latest;
  std::vector<std::string> problems;
  for (const NodeId holder : site.layout.holders()) {
    try {
      Session session(site, {holder});
      session.write(holder, make_hello(site, wire::Hello::RESULT));
      const Bytes sealed =
          receive_parcel(session.read(holder, Frame::kParcel), most_sealed_bytes(site),
                         [&] { return session.read(holder, Frame::kStep); });
      PastResult result = open_result(site, sealed);
      if (!latest || result.time > latest->time) latest = std::move(result);
    } catch (const ProtocolError& error) {
      problems.push_back(site.job.name(holder) + ": " + error.what());
    } catch (const PeerError& error) {
      problems.emplace_back(error.what());
    }
  }
  if (!latest) throw PeerError(fmt::format("{}", fmt::join(problems, "; and ")));
  return std::move(*latest);
}

}  // namespace dofsp::net
