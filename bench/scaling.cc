#include <fmt/format.h>

#include "harness.h"
#include "problem/names.h"

namespace dofsp::bench {
namespace {

template <Scheme kScheme>
double solve_worst(std::uint64_t items, std::uint64_t parties) {
  const Catalog catalog = Catalog::ranked(items);
  const std::vector<Set> sets = to_sets(catalog, worst_sets(parties, items));
  return race(
      {[&] {
        require(solve(catalog, sets, {.scheme = kScheme, .threads = 1}).items == Words{items - 1});
      }},
      3)[0];
}

void compare(const std::string& what, const Usage& base, const Usage& larger) {
  judge(fmt::format("  ten times the {}: time", what), larger.seconds / base.seconds, 12);
  judge(fmt::format("  ten times the {}: memory", what), larger.peak_bytes / base.peak_bytes, 12);
}

void scaling() {
  constexpr std::uint64_t kItems = 1 << 26;
  for (const std::string scheme : {"sieve", "shares"}) {
    const Usage base = isolated(scheme, kItems, 4);
    show(scheme + ", K = 2^26, N = 4",
         fmt::format("{}, peak {:.0f} MB", millis(base.seconds), base.peak_bytes / 1e6));
    compare("items", base, isolated(scheme, 10 * kItems, 4));
    // `parties` has the schemes whose work follows their gates.
    if (scheme == "sieve") compare("parties", base, isolated(scheme, kItems, 40));
  }
  const Usage huge = isolated("sieve", 1 << 30, 4);
  show("sieve, K = 2^30, N = 4",
       fmt::format("{}, peak {:.0f} MB", millis(huge.seconds), huge.peak_bytes / 1e6));
  judge("  peak memory / the sets", huge.peak_bytes / (4 << 27), 1.5);
}

const RegisterChild kSieve("sieve", solve_worst<Scheme::kSieve>);
const RegisterChild kShares("shares", solve_worst<Scheme::kShares>);
const Register kScaling("scaling: one process, one thread, the common item last", scaling);

}  // namespace
}  // namespace dofsp::bench
