#include "analysis/plan/costs.h"

#include <algorithm>
#include <bit>

#include "analysis/plan/prices.h"
#include "protocol/ending/schedule.h"

namespace dofsp::analysis {
namespace {

Forecast most(Forecast a, Forecast b) {
  return {std::max(a.bytes, b.bytes), std::max(a.rounds, b.rounds), std::max(a.hops, b.hops)};
}

// From a range of levels that is known to hold the optimum, to the end.
Forecast finish(const Plan& plan, const Prices& prices, Range levels, bool worst,
                bool tested = false) {
  const std::uint64_t items = plan.levels->ranks(levels).size();
  if (levels.size() == 1) return prices.open(items);
  const std::vector<std::uint64_t> cuts = cuts_of(levels, plan.tuning.fan_out);
  // Without ties only a part's size matters, and the last is the largest.
  const std::size_t first = worst && items == levels.size() ? cuts.size() - 1 : 0;
  Forecast rest;
  for (std::size_t part = first; part < (worst ? cuts.size() : 1); ++part) {
    rest = most(
        rest, finish(plan, prices, {part == 0 ? levels.begin : cuts[part - 1], cuts[part]}, worst));
  }
  return tested ? rest : prices.test(cuts.size() - 1) + rest;
}

// No less than any group of a shortlist takes.
Forecast further_group(const Plan& plan, const Prices& prices) {
  Forecast all = plan.key_bits() * prices.key_bit + prices.hash_key +
                 prices.open(plan.levels->largest()) + prices.stop_check;
  for (std::uint64_t left = plan.levels->count();; left = ceil_div(left, plan.tuning.fan_out)) {
    all = all + prices.test(std::min(left, plan.tuning.fan_out));
    if (left <= plan.tuning.fan_out) return all;
  }
}

Bounds search_bounds(const Plan& plan, const Prices& prices) {
  Bounds bounds{{}, {}, prices.busiest_share};
  Forecast so_far = prices.setup;
  for (const Range window : windows_of(plan)) {
    so_far = so_far + prices.evaluate(plan.levels->ranks(window).size()) +
             plan.key_bits() * prices.key_bit + prices.hash_key +
             prices.test(std::min(plan.tuning.fan_out, window.size()));
    if (window.begin == 0) bounds.best = so_far + finish(plan, prices, window, false, true);
    bounds.worst = most(bounds.worst, so_far + finish(plan, prices, window, true, true));
  }
  // The last search may find nothing, and so go through every window.
  if (plan.most_groups() > 1)
    bounds.worst = so_far + plan.most_groups() * further_group(plan, prices);
  return bounds;
}

Bounds ring_bounds(const Plan& plan) {
  const std::uint64_t parties = plan.layout.parties();
  const auto vectors = [&](std::uint64_t size, std::uint64_t count) {
    return chunked(size, plan.tuning.chunk_symbols, symbol_bits(plan.field), count, count);
  };
  const auto direct = [&](std::uint64_t size) {
    return Forecast{vectors(size, 2 * parties), 1, parties};
  };
  const auto count = [&](std::uint64_t size) {
    return Forecast{vectors(size, 2 * (parties - 1)) + vectors(1, 2), 1, parties};
  };
  const Levels& levels = *plan.levels;
  const std::uint64_t last = levels.count() - 1;
  Bounds bounds{direct(plan.items()), direct(plan.items()), 1 / real(parties)};
  if (plan.layout.scheme() == Scheme::kNaive || last == 0) return bounds;
  bounds = {count(levels.ranks(0).size()), {}, 1 / real(parties - 1)};
  Forecast so_far;
  if (levels.largest() == 1) so_far = {real(last) * count(1).bytes, last, last * parties};
  for (std::uint64_t level = so_far.rounds; level < last; ++level) {
    const std::uint64_t size = levels.ranks(level).size();
    so_far = so_far + count(size);
    if (size > 1)
      bounds.worst =
          most(bounds.worst, so_far + Forecast{vectors(1, 2) + vectors(size - 1, 2), 1, 2});
  }
  bounds.worst = most(bounds.worst, so_far + direct(levels.ranks(last).size()));
  return bounds;
}

// The worst case is a leader who accepts everything.
Bounds query_bounds(const Plan& plan) {
  const Layout& layout = plan.layout;
  const Levels& levels = *plan.levels;
  const auto vector = [&](std::uint64_t size) {
    return chunked(size, plan.tuning.chunk_symbols, symbol_bits(plan.field), 1, 1);
  };
  const auto cost = [&](std::uint64_t probes, std::uint64_t rounds) {
    Forecast forecast{0, rounds, 2 * rounds};
    for (std::size_t party = 1; party < layout.parties(); ++party) {
      const std::uint64_t baselines = ceil_div(probes, layout.replicas(party) - 1);
      forecast.bytes += real(probes + baselines) * (vector(plan.items()) + vector(1));
      if (layout.parties() > 2)
        forecast.bytes += real(probes - baselines) * (kHeaderBytes + vector(1));
    }
    return forecast;
  };
  if (layout.scheme() == Scheme::kNaive) return {cost(1, 1), cost(plan.items(), 1)};
  Bounds bounds{cost(1, 1),
                cost(layout.parties() > 2 ? plan.items() : levels.count(), levels.count())};
  for (std::uint64_t level = 0; layout.parties() == 2 && level < levels.starts().size(); ++level) {
    const std::uint64_t size = levels.ranks(level).size();
    if (size > 1) bounds.worst = most(bounds.worst, cost(level + size, level + 2));
  }
  return bounds;
}

}  // namespace

Bounds solve_bounds(const Plan& plan) {
  if (plan.layout.uses_queries()) return query_bounds(plan);
  if (plan.layout.uses_symbols()) return ring_bounds(plan);
  const Scheme scheme = plan.layout.scheme();
  return search_bounds(plan, (scheme == Scheme::kPair   ? pair_prices
                              : scheme == Scheme::kTrio ? trio_prices
                                                        : opener_prices)(plan));
}

}  // namespace dofsp::analysis
