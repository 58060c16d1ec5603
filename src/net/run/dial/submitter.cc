#include "net/run/dial/submitter.h"

#include <fmt/format.h>

#include "net/run/ballot.h"
#include "net/run/dial/carrier.h"
#include "net/run/dial/handshake.h"
#include "net/run/sealed_result.h"
#include "net/transport/failures.h"
#include "protocol/core/submission.h"
#include "random/sources.h"

namespace dofsp::net {
namespace {

std::uint64_t submit_shares(const Membership& membership, const BitVector& input,
                            const WaitRules& rules) {
  // Both holders agree before either gets a share, so a plain absence replaces nothing.
  Session session(membership, servers_of(membership.layout), rules);
  or_abandon(session, [&] { return greet(session, make_hello(membership, wire::Hello::SUBMIT)); });
  SystemStream coins;
  const std::vector<Bytes> shares = split_input(membership.plan({}), input, coins);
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

std::uint64_t submit_ballot(const Membership& membership, const BitVector& input,
                            const WaitRules& rules, const Reporter& report) {
  SystemStream coins;
  const Bytes ballot = make_ballot(membership, input, now_in_milliseconds(), coins);
  const Carried carried = carry(membership, std::array{std::string_view(ballot)}, rules, report);
  if (!carried.refusals.front().empty()) throw PeerError(carried.refusals.front());
  return carried.bytes;
}

}  // namespace

std::uint64_t submit(const Membership& membership, const BitVector& input, const WaitRules& rules,
                     const Reporter& report) {
  // With pads, no holder may see even a sealed copy of the other's share.
  if (membership.uses_pads() || !takes_ballots(membership.job))
    return submit_shares(membership, input, rules);
  if (!membership.job.is_as_first_released())
    return submit_ballot(membership, input, rules, report);
  // Older holders may run such a job, and they know no ballots.
  try {
    return submit_shares(membership, input, rules);
  } catch (const Unreachable& unreachable) {
    try {
      // The holder that can be reached may reach the other.
      return submit_ballot(membership, input, rules, report);
    } catch (const PeerError& error) {
      if (std::string_view(error.what()).find("cannot be reached") != std::string_view::npos)
        throw unreachable;
      throw PeerError(
          fmt::format("{}; and by way of the other holder: {}", unreachable.what(), error.what()));
    }
  }
}

}  // namespace dofsp::net
