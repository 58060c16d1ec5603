#include <fmt/format.h>

#include "bare_streams.h"
#include "node_memory.h"

namespace dofsp::bench {
namespace {

void time_pair() {
  const Cost cost = race_bare_streams("pair, N = 2", {Scheme::kPair, 2}, 3);
  judge("  bits an item", 8.0 * cost.bytes / kDeployedItems, 40, "");
  constexpr std::uint64_t kLarge = 1 << 28;
  const double peak = peak_of_nodes(Scheme::kPair, 2, kLarge);
  show("K = 2^28: the larger node's peak memory", fmt::format("{:.0f} MB", peak / 1e6));
  judge("  that / the set", peak / (kLarge >> 3), 4);
}

void time_trio() {
  Deployment job({Scheme::kTrio}), rival({Scheme::kShares});
  const std::vector<double> times =
      race_timed({[&] { return job.solve(); }, [&] { return rival.solve(); }}, 15);
  show("trio, N = 4", describe(times[0], job.cost));
  show("shares", describe(times[1], rival.cost));
  judge("  bits an item", 8.0 * job.cost.bytes / kDeployedItems, 13, "");
  judge("  trio / shares", times[0] / times[1], 5);
  // A node holds its set, and two shares of a window.
  for (const int power : {24, 26, 28}) {
    const double peak = peak_of_nodes(Scheme::kTrio, 3, std::uint64_t{1} << power);
    show(fmt::format("N = 3, K = 2^{}: a node's peak memory", power),
         fmt::format("{:.0f} MB", peak / 1e6));
  }
}

const Register kPair("pair: K = 2^24, the winner last", time_pair);
const Register kTrio("trio: K = 2^24, the winner last", time_trio);

}  // namespace
}  // namespace dofsp::bench
