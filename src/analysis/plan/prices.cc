#include "analysis/plan/prices.h"

#include <bit>

#include "circuit/questions.h"
#include "protocol/core/submission.h"
#include "protocol/ot/base.h"
#include "protocol/ot/batch.h"
#include "protocol/ot/seed_trees.h"
#include "protocol/pair/halves.h"
#include "protocol/shares/shares.h"
#include "protocol/trio/proofs.h"

namespace dofsp::analysis {
namespace {

Forecast submissions(const Plan& plan) {
  double each = 0;
  for (unsigned lane = 0; lane < plan.layout.holders().size(); ++lane)
    each += real(kHeaderBytes + part_bytes(plan, lane));
  return {real(plan.layout.submitters().size()) * each};
}

std::uint64_t inputs_of(const Circuit& circuit, NodeId node) {
  return static_cast<std::uint64_t>(
      std::ranges::count(circuit.inputs, node, &Circuit::Input::party));
}

// Each gate takes a dealt vector and four masked ones.
Forecast beaver_pass(const Plan& plan, const Circuit& circuit, std::uint64_t items,
                     std::uint64_t dealt_inputs) {
  return {chunked(items, shares::chunk_bits(plan, circuit), 1, 4 + 2 * circuit.depth(),
                  dealt_inputs + 5 * circuit.products),
          0, circuit.depth()};
}

// One round with the two openers, each answering with so many bytes.
Forecast ask_openers(double answer) { return {2 * (kHeaderBytes + answer), 1, 2}; }

Forecast by_slabs(const Plan& plan, const Circuit& circuit, std::uint64_t items,
                  const std::function<Forecast(std::uint64_t)>& slab) {
  const std::uint64_t size = slab_bits(plan, circuit);
  return items / size * slab(size) + (items % size == 0 ? Forecast() : slab(items % size));
}

// With a helper, each group is counted and added up on the shares. `layer` prices so many gates.
Forecast stop_check(const Plan& plan, const std::function<Forecast(std::uint64_t)>& layer,
                    Forecast opening) {
  const std::uint64_t largest = plan.levels->largest(),
                      width = std::bit_width(largest + plan.criteria.top);
  if (!plan.layout.has_helper() || largest == 1) return {};
  return by_slabs(plan, one_gate(), 2 * largest, layer) + 6 * width * layer(8 * width) + opening;
}

Forecast transfers(const Plan& plan, std::uint64_t groups) {
  const auto batch = [](std::uint64_t used) {
    return used == 0 ? 0
                     : real(4 * kHeaderBytes + ot::Batch{{0, used}, 0}.column_bytes() +
                            ot::kChallengeBytes + ot::kCheckBytes + used * sizeof(Block));
  };
  constexpr std::uint64_t kMost = ot::Batch::kMostGroups;
  if (groups == 0) return {};
  return {real(groups / kMost) * batch(kMost) + batch(groups % kMost), 2,
          2 + 2 * ceil_div(groups, kMost * plan.tuning.batches_in_flight)};
}

// For so many bytes of products.
Forecast proofs(std::uint64_t bytes) {
  const auto one = [](proof::Shape shape) {
    return 3 * real(2 * kHeaderBytes +
                    sizeof(Block) * (shape.proof_blocks() + shape.challenge_blocks()) +
                    2 * sizeof(proof::Residue));
  };
  const std::uint64_t whole = trio::Proofs::kBatch.bytes(),
                      checks = ceil_div(ceil_div(bytes, whole), trio::Proofs::kMostUnchecked);
  return Forecast{real(bytes / whole) * one(trio::Proofs::kBatch) +
                  (bytes % whole == 0 ? 0 : one(proof::Shape::holding(bytes % whole)))} +
         checks * Forecast{3 * real(2 * kHeaderBytes + sizeof(Digest)), 3, 3};
}

}  // namespace

Prices opener_prices(const Plan& plan) {
  Prices prices;
  prices.test = [](std::uint64_t tests) { return ask_openers(real(kHeaderBytes + 16 * tests)); };
  prices.open = [&plan](std::uint64_t items) {
    return items == 1 && !plan.finds_groups()
               ? Forecast()
               : ask_openers(chunked(items, plan.tuning.chunk_bits, 1, 1, 1));
  };
  if (plan.layout.scheme() == Scheme::kSieve) {
    const std::uint64_t parties = plan.layout.parties(),
                        relays = plan.layout.topology() == Topology::kStar ? parties - 2 : 0;
    const std::uint64_t lanes = 2 * (parties - 1 + relays);
    prices.setup = {kHeaderBytes + sizeof(Key)};
    prices.evaluate = [=, &plan](std::uint64_t items) {
      return Forecast{chunked(items, plan.tuning.chunk_bits, 1, lanes, lanes - 1), relays,
                      parties - 2 + relays};
    };
    prices.busiest_share = real(1 + 2 * relays) / real(lanes - 1);
    return prices;
  }
  const Circuit& circuit = *plan.circuit;
  prices.setup = Forecast{2 * kHeaderBytes + 6 * sizeof(Key)} + submissions(plan);
  prices.evaluate = [&](std::uint64_t items) {
    return beaver_pass(plan, circuit, items, inputs_of(circuit, kLeader)) +
           (plan.key_bits() > 0 ? Forecast{0, 1, 2} : Forecast());
  };
  prices.key_bit = beaver_pass(plan, one_gate(), plan.items(), 0) + prices.test(1);
  prices.busiest_share = real(1 + 3 * circuit.products) / real(1 + 5 * circuit.products);
  return prices;
}

Prices pair_prices(const Plan& plan) {
  const Circuit& circuit = *plan.circuit;
  const auto shared_gates = [&plan](std::uint64_t gates) {
    return transfers(plan, ceil_div(2 * gates, ot::kRows));
  };
  Prices prices;
  prices.setup =
      Forecast{6 * kHeaderBytes + ot::kBaseBytes + ot::kTreeBytes, 2, 5} + submissions(plan);
  prices.evaluate = [&](std::uint64_t items) {
    return by_slabs(plan, circuit, items, [&](std::uint64_t bits) {
      Forecast slab;
      for (const Circuit::Layer& layer : circuit.layers) {
        std::uint64_t terms = 0;
        for (const Circuit::Gate& gate : layer.products) {
          const std::uint32_t x = circuit.owners[gate.x], y = circuit.owners[gate.y];
          terms += (pair::needs_transfer(plan, x, y) ? 1U : 0U) +
                   (pair::needs_transfer(plan, y, x) ? 1U : 0U);
        }
        slab = slab + transfers(plan, ceil_div(terms * bits, ot::kRows));
      }
      return slab;
    });
  };
  prices.hash_key = {2 * (kHeaderBytes + sizeof(Block)), 1, 0};
  prices.test = [&plan](std::uint64_t tests) {
    return transfers(plan, tests) + Forecast{real(kHeaderBytes + tests * sizeof(Block))};
  };
  prices.open = [&plan](std::uint64_t items) {
    const std::uint64_t ways = plan.layout.has_helper() ? 1 : 2;
    return Forecast{chunked(items, plan.tuning.chunk_bits, 1, ways, ways), 1, 2};
  };
  prices.key_bit =
      by_slabs(plan, one_gate(), plan.items(), shared_gates) + prices.hash_key + prices.test(1);
  prices.stop_check = stop_check(plan, shared_gates, 2 * prices.open(2));
  return prices;
}

Prices trio_prices(const Plan& plan) {
  const auto opening = [&plan](std::uint64_t bits, std::uint64_t hearers) {
    const std::uint64_t chunk = plan.tuning.chunk_bits;
    return Forecast{chunked(bits, chunk, 1, 2 * hearers, hearers) +
                        real(hearers * sizeof(Digest) * ceil_div(bits, chunk)),
                    1, 1};
  };
  const auto run = [&plan](const Circuit& circuit, std::uint64_t items, bool takes_inputs) {
    return by_slabs(plan, circuit, items, [&](std::uint64_t bits) {
      Forecast slab{3 * real(circuit.depth() * kHeaderBytes + circuit.products * bytes_for(bits)),
                    circuit.depth(), circuit.depth()};
      for (const NodeId node : plan.layout.holders()) {
        const std::uint64_t inputs = takes_inputs ? inputs_of(circuit, node) : 0;
        if (inputs > 0)
          slab = slab + Forecast{real(kHeaderBytes + inputs * bytes_for(bits)),
                                 node == plan.layout.holders()[1] ? 1U : 0U,
                                 node == kLeader ? 1U : 0U};
      }
      return slab;
    });
  };
  const auto parties =
      static_cast<std::uint64_t>(std::ranges::count_if(plan.layout.holders(), [&](NodeId node) {
        return hears(plan, node, Gates::Audience::kParties);
      }));
  Prices prices;
  prices.setup = Forecast{3 * real(2 * kHeaderBytes +
                                   (5 + 2 * plan.layout.submitters().size()) * sizeof(Digest)),
                          1, 1} +
                 submissions(plan);
  prices.evaluate = [run, &plan](std::uint64_t items) {
    // The gates of the key's first bit are proved with these.
    const std::uint64_t later = plan.key_bits() > 0 ? bytes_for(items) : 0;
    return run(*plan.circuit, items, true) +
           proofs(plan.circuit->products * bytes_for(items) + later) - proofs(later);
  };
  const auto proved_gates = [run](std::uint64_t gates) {
    return run(one_gate(), gates, false) + proofs(bytes_for(gates));
  };
  prices.hash_key = opening(128, 3);
  prices.test = [opening](std::uint64_t tests) {
    return Forecast{3 * real(kHeaderBytes + tests * sizeof(Block)), 1, 1} + opening(128 * tests, 3);
  };
  prices.open = [=](std::uint64_t items) { return opening(items, parties); };
  prices.key_bit = proved_gates(plan.items()) + prices.hash_key + prices.test(1);
  prices.stop_check = stop_check(plan, proved_gates, opening(2, 3));
  prices.busiest_share = 1.0 / 3;
  return prices;
}

}  // namespace dofsp::analysis
