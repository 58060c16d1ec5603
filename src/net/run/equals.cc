#include "net/run/equals.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "net/transport/failures.h"
#include "random/seeded_coins.h"
#include "random/sources.h"

namespace dofsp::net {

Conclusion run_as_equal(const Membership& membership, const Plan& plan, const Holdings& holdings,
                        Peers& peers) {
  SeededCoins coins(system_key(), {});
  try {
    return take_part(plan, membership.self, holdings, coins, peers);
  } catch (const ProtocolError& error) {
    const auto* caught = dynamic_cast<const CaughtCheating*>(&error);
    std::vector<std::string> names;
    for (const NodeId node : caught != nullptr ? caught->suspects : membership.layout.holders()) {
      if (node != membership.self) names.push_back(membership.job.name(node));
    }
    throw Rejected(fmt::format("cheating: {}; {} broke the protocol, or holds damaged data",
                               error.what(), fmt::join(names, " or ")));
  }
}

}  // namespace dofsp::net
