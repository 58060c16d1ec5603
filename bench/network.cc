#include <fmt/format.h>

#include "bare_streams.h"
#include "problem/names.h"

namespace dofsp::bench {
namespace {

using namespace std::chrono_literals;

std::string title(const Setting& setting) {
  return setting.scheme == Scheme::kSieve
             ? fmt::format("sieve, {}", name_of(setting.topology))
             : fmt::format("{}, N = {}", name_of(setting.scheme), setting.parties);
}

void against_bare_streams() {
  for (const Setting& setting : {Setting{Scheme::kShares}, Setting{Scheme::kSieve},
                                 Setting{Scheme::kSieve, 4, Topology::kStar}})
    race_bare_streams(title(setting), setting, 1.5);
}

void with_delay() {
  for (auto [setting, target] : {std::pair{Setting{Scheme::kShares}, 12},
                                 {{Scheme::kPair, 2}, 20},
                                 {{Scheme::kTrio}, 20},
                                 {{Scheme::kSieve}, 0}}) {
    setting.delay = 40ms;
    for (const bool early : {false, true}) {
      setting.early = early;
      Deployment job(setting);
      // The nodes connect to each other in their first run.
      const double first = job.solve(), time = race_timed({[&] { return job.solve(); }}, 5)[0];
      show(title(setting) + (early ? ", the winner at rank 100" : ""), describe(time, job.cost));
      const std::string what =
          fmt::format("  round trips (the first run took {:.1f})", first / 0.08);
      if (early || target == 0) {
        show(what, fmt::format("{:.1f}", time / 0.08));
      } else {
        judge(what, time / 0.08, target, "");
      }
    }
  }
}

void more_parties() {
  for (const Scheme scheme : {Scheme::kShares, Scheme::kTrio}) {
    Deployment few({scheme, 4}), many({scheme, 40});
    const std::vector<double> times =
        race_timed({[&] { return few.solve(); }, [&] { return many.solve(); }}, 7);
    show(title({scheme, 4}), describe(times[0], few.cost));
    show(title({scheme, 40}), describe(times[1], many.cost));
    judge("  growth in time, with 13 times the gates", times[1] / times[0], 1.1 * 13);
  }
}

const Register kNetwork("network: K = 2^24, N = 4, the winner last", against_bare_streams);
const Register kDelay("delay: K = 2^24, with 40 ms each way", with_delay);
const Register kParties("parties: K = 2^24, the winner last", more_parties);

}  // namespace
}  // namespace dofsp::bench
