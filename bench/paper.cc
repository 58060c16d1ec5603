#include <fmt/format.h>

#include <numeric>

#include "algebra/bit_vector.h"
#include "harness.h"
#include "problem/names.h"
#include "random/sources.h"

namespace dofsp::bench {
namespace {

#ifdef __x86_64__
__attribute__((target_clones("avx512f", "avx2", "default")))
#endif
std::uint64_t
plain_read(const std::uint64_t* words, std::size_t count) {
  std::uint64_t sum = 0;
  for (std::size_t i = 0; i < count; ++i) sum += words[i];
  return sum;
}

void dot_product() {
  constexpr std::uint64_t kItems = 1 << 24;
  Symbols query = KeyStream(Key{}).symbols(251, kItems);
  const BitVector set(worst_sets(2, kItems)[0], kItems);
  std::uint64_t right = 0;
  set.for_each_one([&](std::uint64_t item) { right += query.at(item); });
  const std::uint64_t* words = nullptr;
  query.visit([&](auto& lanes) { words = reinterpret_cast<const std::uint64_t*>(lanes.data()); });
  const auto* set_words = reinterpret_cast<const std::uint64_t*>(set.bytes());
  const std::vector<double> times =
      race({[&] { require(plain_read(words, kItems / 8) != plain_read(set_words, kItems / 64)); },
            [&] { require(query.dot(set.bytes()) == right % 251); }},
           101);
  show("plain read of the query and the set", millis(times[0]));
  show("masked dot product", millis(times[1]));
  judge("dot product / read", times[1] / times[0], 2);
}

void schemes() {
  constexpr std::uint64_t kItems = 1 << 13;
  std::vector<double> scores(kItems);
  for (std::uint64_t item = 0; item < kItems; ++item) scores[item] = static_cast<double>(item >> 4);
  const Catalog catalog = Catalog::scored(scores);
  for (const std::uint64_t rank : {kItems - 1, std::uint64_t{100}}) {
    const std::vector<Set> sets = to_sets(catalog, worst_sets(4, kItems, rank));
    for (const Scheme scheme : {Scheme::kSieve, Scheme::kShares, Scheme::kPaper, Scheme::kNaive}) {
      for (const Topology topology : {Topology::kRing, Topology::kStar}) {
        if (scheme == Scheme::kShares && topology == Topology::kStar) continue;
        Result result;
        const double time = race({[&] {
                                   result = solve(catalog, sets, {scheme, topology});
                                 }},
                                 3)[0];
        require(result.items == Words{rank});
        show(fmt::format("{}, {}, optimum at rank {}", name_of(scheme), name_of(topology), rank),
             describe(time, result.cost));
      }
    }
  }
}

const Register kDot("dot: a replica's masked dot product, K = 2^24, q = 251", dot_product);
const Register kSchemes("schemes: one process, K = 2^13 in levels of 16, N = 4", schemes);

}  // namespace
}  // namespace dofsp::bench
