#include <array>

#include "harness.h"
#include "input/catalog/access.h"

namespace dofsp::bench {
namespace {

// The floor: the first word with a common item, with no privacy, on the widest vectors there are.
#ifdef __x86_64__
__attribute__((target_clones("avx512f", "avx2", "default")))
#endif
std::size_t
plain_scan(const std::array<const std::uint64_t*, 4>& sets, std::size_t words) {
  const auto [a, b, c, d] = sets;
  for (std::size_t block = 0; block < words; block += 512) {
    std::uint64_t any = 0;
    for (std::size_t i = block; i < block + 512; ++i) any |= a[i] & b[i] & c[i] & d[i];
    if (any != 0) return block;
  }
  return words;
}

void sieve() {
  constexpr std::uint64_t kItems = 1 << 28;
  const Catalog catalog = Catalog::ranked(kItems);
  const std::vector<Set> sets = to_sets(catalog, worst_sets(4, kItems));
  const std::vector<Set> early = to_sets(catalog, worst_sets(4, kItems, 1000));
  std::array<const std::uint64_t*, 4> words{};
  for (std::size_t i = 0; i < 4; ++i)
    words[i] = reinterpret_cast<const std::uint64_t*>(Access::bits(sets[i], catalog)->bytes());

  Result last;
  Result first;
  const auto solve_on = [&](unsigned threads) -> Work {
    return [&, threads] {
      last = solve(catalog, sets, {.threads = threads});
      require(last.items == Words{kItems - 1});
    };
  };
  const std::vector<double> times =
      race({[&] { require(plain_scan(words, kItems / 64) == kItems / 64 - 512); }, solve_on(1),
            solve_on(2), [&] { require((first = solve(catalog, early)).items == Words{1000}); }},
           15);
  show("plain AND scan", millis(times[0]));
  show("sieve, one thread", describe(times[1], last.cost));
  show("sieve, two threads", describe(times[2], last.cost));
  show("sieve, optimum at rank 1000", describe(times[3], first.cost));
  judge("one thread / scan", times[1] / times[0], 7);
  judge("two threads / scan", times[2] / times[0], 4);
}

const Register kSieve("sieve: one process, K = 2^28, N = 4, the common item last", sieve);

}  // namespace
}  // namespace dofsp::bench
