#include "analysis/plan/costs.h"

#include <algorithm>
#include <bit>

#include "circuit/questions.h"
#include "protocol/core/dealt.h"
#include "protocol/ending/schedule.h"
#include "protocol/shares/shares.h"

namespace dofsp::analysis {
namespace {

double real(std::uint64_t number) { return static_cast<double>(number); }
Forecast operator+(Forecast a, Forecast b) {
  return {a.bytes + b.bytes, a.rounds + b.rounds, a.hops + b.hops};
}
Forecast operator*(std::uint64_t times, Forecast each) {
  return {real(times) * each.bytes, times * each.rounds, times * each.hops};
}

Forecast most(Forecast a, Forecast b) {
  return {std::max(a.bytes, b.bytes), std::max(a.rounds, b.rounds), std::max(a.hops, b.hops)};
}

// A vector that goes out in chunks: so many headers a chunk, and so many copies of its body.
double chunked(std::uint64_t size, std::uint64_t chunk, unsigned width, std::uint64_t headers,
               std::uint64_t copies) {
  return real(headers * kHeaderBytes * ceil_div(size, chunk)) +
         real(copies) *
             real(size / chunk * bytes_for(chunk * width) + bytes_for(size % chunk * width));
}

// One round with the two openers, each answering with so many bytes.
Forecast ask_openers(double answer) { return {2 * (kHeaderBytes + answer), 1, 2}; }
Forecast test(std::uint64_t tests) { return ask_openers(real(kHeaderBytes + 16 * tests)); }

// From a range of levels that is known to hold the optimum, to the end.
Forecast finish(const Plan& plan, Range levels, bool worst, bool tested = false) {
  const std::uint64_t items = plan.levels->ranks(levels).size();
  if (levels.size() == 1)
    return items == 1 && !plan.finds_groups()
               ? Forecast{}
               : ask_openers(chunked(items, plan.tuning.chunk_bits, 1, 1, 1));
  const std::vector<std::uint64_t> cuts = cuts_of(levels, plan.tuning.fan_out);
  // Without ties only a part's size matters, and the last is the largest.
  const std::size_t first = worst && items == levels.size() ? cuts.size() - 1 : 0;
  Forecast rest;
  for (std::size_t part = first; part < (worst ? cuts.size() : 1); ++part) {
    rest = most(rest, finish(plan, {part == 0 ? levels.begin : cuts[part - 1], cuts[part]}, worst));
  }
  return tested ? rest : test(cuts.size() - 1) + rest;
}

// Each gate takes a dealt vector and four masked ones.
Forecast beaver_pass(const Plan& plan, const Circuit& circuit, std::uint64_t items,
                     std::uint64_t dealt_inputs) {
  return {chunked(items, shares::chunk_bits(plan, circuit), 1, 4 + 2 * circuit.depth(),
                  dealt_inputs + 5 * circuit.products),
          0, circuit.depth()};
}

Forecast settle_key(const Plan& plan) {
  if (plan.key_bits() == 0) return {};
  return plan.key_bits() * (beaver_pass(plan, one_gate(), plan.items(), 0) + test(1));
}

// No less than any group after the first takes.
Forecast further_group(const Plan& plan) {
  Forecast all = settle_key(plan) +
                 ask_openers(chunked(plan.levels->largest(), plan.tuning.chunk_bits, 1, 1, 1));
  for (std::uint64_t left = plan.levels->count();; left = ceil_div(left, plan.tuning.fan_out)) {
    all = all + test(std::min(left, plan.tuning.fan_out));
    if (left <= plan.tuning.fan_out) return all;
  }
}

Bounds opener_bounds(const Plan& plan) {
  const std::uint64_t parties = plan.layout.parties();
  const bool sieve = plan.layout.scheme() == Scheme::kSieve;
  const std::uint64_t relays = plan.layout.topology() == Topology::kStar ? parties - 2 : 0;
  const auto own = static_cast<std::uint64_t>(
      sieve ? 0 : std::ranges::count(plan.circuit->inputs, kLeader, &Circuit::Input::party));
  const std::uint64_t lanes = 2 * (parties - 1 + relays);
  const auto pass = [&](std::uint64_t items) -> Forecast {
    if (sieve)
      return {chunked(items, plan.tuning.chunk_bits, 1, lanes, lanes - 1), relays,
              parties - 2 + relays};
    const Forecast gates = beaver_pass(plan, *plan.circuit, items, own);
    return plan.key_bits() == 0 ? gates : gates + Forecast{0, 1, 2} + settle_key(plan);
  };
  const double submissions = real(plan.layout.submitters().size()) *
                             real(2 * kHeaderBytes + kSeedBytes + bytes_for(plan.input_size()));
  Forecast so_far{sieve ? real(kHeaderBytes + kSeedBytes)
                        : real(2 * kHeaderBytes + 6 * kSeedBytes) + submissions};
  Bounds bounds;
  for (const Range window : windows_of(plan)) {
    so_far = so_far + pass(plan.levels->ranks(window).size()) +
             test(std::min(plan.tuning.fan_out, window.size()));
    if (window.begin == 0) bounds.best = so_far + finish(plan, window, false, true);
    bounds.worst = most(bounds.worst, so_far + finish(plan, window, true, true));
  }
  // The last search may find nothing, and so go through every window.
  if (plan.most_groups() > 1) bounds.worst = so_far + plan.most_groups() * further_group(plan);
  const std::uint64_t gates = sieve ? 0 : plan.circuit->products;
  bounds.busiest_share =
      sieve ? real(1 + 2 * relays) / real(lanes - 1) : real(1 + 3 * gates) / real(1 + 5 * gates);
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
  return plan.layout.uses_symbols() ? ring_bounds(plan) : opener_bounds(plan);
}

}  // namespace dofsp::analysis
