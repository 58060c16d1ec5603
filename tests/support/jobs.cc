#include "support/jobs.h"

#include <algorithm>

#include "random/sources.h"

namespace dofsp::test {

Instance Instance::draw(Random& random, std::size_t parties, std::uint64_t items) {
  const std::uint64_t level_size =
      std::vector<std::uint64_t>{1, 1, 2, 5, 70, 10 * items}[random() % 6];
  std::vector<std::uint32_t> starts{0};
  for (std::uint32_t rank = 1; rank < items; ++rank) {
    if (random() % level_size == 0) starts.push_back(rank);
  }
  Instance instance{Levels(items, starts), std::vector(parties, BitVector(items))};
  const std::uint64_t rarity = std::vector<std::uint64_t>{1, 2, 9, items, 99 * items}[random() % 5];
  const std::uint64_t empty = random() % (12 * parties);
  for (std::uint64_t rank = 0; rank < items; ++rank) {
    // An item that is not common mostly misses by one party, the hardest case.
    const bool common = random() % rarity == 0 || (rank + 1 == items && random() % 2 == 0);
    const std::uint64_t lacking = random() % parties;
    for (std::size_t party = 0; party < parties; ++party) {
      const bool has = common || (party != lacking && random() % (2 * parties) != 0);
      if (has && party != empty) instance.sets[party].set(rank);
    }
  }
  return instance;
}

Instance Instance::worst(std::size_t parties, Levels levels) {
  const std::uint64_t items = levels.items();
  Instance instance{std::move(levels), {}};
  for (std::size_t party = 0; party < parties; ++party) {
    const std::uint64_t pattern = party == 0 ? ~0ULL : party == 1 ? 0 : 0x7777777777777777;
    instance.sets.emplace_back(std::vector(ceil_div(items, 64), pattern), items);
    instance.sets.back().set(items - 1);
  }
  return instance;
}

bool Instance::is_common(std::uint64_t rank) const {
  return std::ranges::all_of(sets, [&](const BitVector& set) { return set.test(rank); });
}

Outcome Instance::plain(const Request& request) const {
  const auto within = [&](Status status, Range ranks) {
    Outcome outcome{status, 0, ranks.begin, BitVector(ranks.size())};
    for (std::uint64_t rank = ranks.begin; rank < ranks.end; ++rank) {
      if (!is_common(rank)) continue;
      outcome.common.set(rank - ranks.begin);
      ++outcome.count;
    }
    return outcome;
  };
  if (request.operation == Operation::kSolve) {
    for (std::uint64_t rank = 0; rank < levels.items(); ++rank) {
      if (is_common(rank)) return within(Status::kOptimal, levels.ranks(levels.level_of(rank)));
    }
    return {};
  }
  const Outcome all = within(Status::kFound, {0, levels.items()});
  if (request.operation == Operation::kCount) return {Status::kFound, all.count};
  if (all.count < request.threshold) return {Status::kBelowThreshold, all.count};
  return all.count == 0 ? Outcome{} : all;
}

Run Instance::run(const Plan& plan, std::uint64_t seed, const LocalOptions& options) const {
  std::vector<const BitVector*> pointers;
  for (const BitVector& set : sets) pointers.push_back(&set);
  return run_locally(plan, pointers, coins_from(plan, seed), options);
}

AllCoins coins_from(const Plan& plan, std::uint64_t seed) {
  KeyStream keys(Hasher("test").add(seed).finish());
  return deal_coins(plan, keys);
}

Request draw_request(Random& random, const Instance& instance) {
  const auto operation = static_cast<Operation>(random() % 2 == 0 ? 0 : between(random, 1, 3));
  if (operation != Operation::kThreshold) return {operation};
  const std::uint64_t count = instance.plain({Operation::kCount}).count;
  return {operation, std::max<std::uint64_t>(count + random() % 3, 2) - 1};
}

Tuning draw_tuning(Random& random) {
  return {.first_window = between(random, 1, 200),
          .chunk_bits = 8 * between(random, 1, 40),
          .chunk_symbols = 8 * between(random, 1, 4),
          .fan_out = between(random, 2, 9),
          .slab_bits = 500};
}

}  // namespace dofsp::test
