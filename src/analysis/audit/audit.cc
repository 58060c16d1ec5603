#include "analysis/audit/audit.h"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <future>
#include <thread>

#include "protocol/scheme.h"
#include "random/crypto.h"

namespace dofsp::analysis {
namespace {

constexpr double kMostInputs = 4096;
constexpr std::uint64_t kMostItems = 4;  // the widest of the narrow fields

// A run of equals starts threads.
double most_runs(const AuditJob& job) { return has_equals(job.layout.scheme()) ? 6e5 : 6e6; }

struct Input {
  std::vector<BitVector> sets;
  Plan plan;
  Outcome outcome{};
  std::vector<Mixture> views{};
};

// A party rejects an item, or gives it one of the scale's ratings.
std::uint64_t choices_of(const Criteria& criteria) {
  return criteria.sums() ? 2 + *criteria.scale.steps_to(criteria.scale.most) : 2;
}

double input_count(const AuditJob& job) {
  return std::pow(choices_of(job.criteria), job.levels.items() * job.layout.parties());
}

std::vector<Input> all_inputs(const AuditJob& job) {
  const std::uint64_t items = job.levels.items(), choices = choices_of(job.criteria);
  Plan plan = make_plan(job.layout, job.levels, job.request, job.as_published, job.criteria);
  plan.seeded = false;
  plan.tuning.test_bits = static_cast<unsigned>(items);
  std::vector<Input> inputs;
  for (std::uint64_t index = 0; static_cast<double>(index) < input_count(job); ++index) {
    Input input{{}, plan};
    std::uint64_t common = UINT64_MAX;
    for (std::uint64_t rest = index; input.sets.size() < job.layout.parties();) {
      BitVector set(items);
      Rated rated{job.criteria.scale, std::vector<std::uint32_t>(items)};
      for (std::uint64_t item = 0; item < items; ++item, rest /= choices) {
        if (rest % choices == 0) continue;
        set.set(item);
        rated.steps[item] = static_cast<std::uint32_t>(rest % choices - 1);
      }
      common &= set.bytes()[0];
      input.sets.push_back(job.criteria.sums() ? job.criteria.rated_input(set, rated) : set);
    }
    publish_field(input.plan, input.sets.front());
    if (common != 0 || !(job.common_only || job.as_published)) inputs.push_back(std::move(input));
  }
  return inputs;
}

// What an observer is entitled to: its own inputs and the result. A helper is told only where the
// groups are, whether they fill the list, and whether a threshold was reached.
std::string entitlement(const Input& input, const Observer& observer) {
  const auto bytes = [](const BitVector& bits) {
    return to_hex({reinterpret_cast<const char*>(bits.bytes()), bits.byte_size()});
  };
  const Outcome& outcome = input.outcome;
  std::string known;
  for (const NodeId node : observer) {
    const auto party = input.plan.layout.seat(node).party;
    known += party ? fmt::format("{} {}:", bytes(input.sets[*party]), outcome.count)
                   : fmt::format("{} {}:", outcome.status == Status::kBelowThreshold,
                                 outcome.count < input.plan.criteria.top);
    outcome.for_each_group([&](const Opening& where, const BitVector& items) {
      if (party || outcome.status == Status::kOptimal)
        known += fmt::format("{} {} {},", where.ranks.begin, where.key, party ? bytes(items) : "");
    });
  }
  return known;
}

using Tapes = std::map<std::uint32_t, Tape>;  // by field

// Every input is run first, so that the number of coins on the tape gives nothing away.
Tapes lay_out_coins(const AuditJob& job, std::vector<Input>& inputs, bool ideal_tests) {
  Tapes tapes;
  for (Input& input : inputs) {
    Tape& tape = tapes.try_emplace(input.plan.field, job.weakening, ideal_tests).first->second;
    input.outcome = ViewRecorder(input.plan, input.sets, tape, {}).run_once();
  }
  return tapes;
}

double runs_for(const std::vector<Input>& inputs, const Tapes& tapes) {
  double runs = 0;
  for (const Input& input : inputs) runs += ViewRecorder::runs_for(tapes.at(input.plan.field));
  return runs;
}

double excess(const std::vector<Input>& inputs, const Observer& observer, std::size_t index) {
  std::map<std::string, std::vector<const Mixture*>> classes;
  for (const Input& input : inputs)
    classes[entitlement(input, observer)].push_back(&input.views[index]);
  double bits = 0;
  for (const auto& [known, mixtures] : classes)
    bits += static_cast<double>(mixtures.size()) * mutual_information(mixtures);
  bits /= static_cast<double>(inputs.size());
  return bits < 1e-10 ? 0 : bits;  // Only the logarithms are inexact.
}

std::vector<std::string> method_of(const AuditJob& job, bool ideal_tests) {
  if (has_equals(job.layout.scheme())) {
    return {
        job.layout.scheme() == Scheme::kPair
            ? "Oblivious transfer and the equality test are ideal boxes, which show each node its "
              "output alone."
            : "The proofs and the zero test are ideal boxes, and the nodes follow the protocol.",
        "All other coins are true randomness, and are enumerated. A real run has this leakage only "
        "computationally."};
  }
  std::vector<std::string> method = {
      "Coins are true randomness, as with pads. A seeded run has this leakage only "
      "computationally.",
      "A view is affine in its additive coins, so those are covered by linear algebra, with a spot "
      "check. "
      "The other coins are enumerated."};
  if (ideal_tests) {
    method.emplace_back(
        "The tests have too many coins here, so each is an ideal box that shows only its outcome. "
        "A smaller job covers the real ones.");
  } else if (!job.layout.uses_symbols() && job.request.operation == Operation::kSolve) {
    method.push_back(fmt::format("The openers' tests run in GF(2^{}), in place of GF(2^128).",
                                 job.levels.items()));
  }
  return method;
}

}  // namespace

std::string node_name(const Layout& layout, NodeId node) {
  const Seat& seat = layout.seat(node);
  if (node == kLeader) return "leader";
  if (!seat.party) return fmt::format("helper{}", node + 1 - layout.parties());
  return seat.duty == Duty::kReplica ? fmt::format("p{}-{}", *seat.party + 1, seat.lane + 1)
                                     : fmt::format("p{}", *seat.party + 1);
}

AuditReport audit(const AuditJob& job) {
  if (job.levels.items() > kMostItems || input_count(job) > kMostInputs) {
    throw InputError(
        fmt::format("the job is too large to enumerate; use at most {} items, at most 12 for items "
                    "times parties, "
                    "and fewer still with ratings",
                    kMostItems));
  }
  std::vector<Input> inputs = all_inputs(job);
  Tapes tapes = lay_out_coins(job, inputs, false);
  const bool ideal_tests =
      runs_for(inputs, tapes) > most_runs(job) && !job.layout.uses_symbols() &&
      !has_equals(job.layout.scheme()) && job.request.operation == Operation::kSolve &&
      job.weakening != Weakening::kNoMultiplier && job.weakening != Weakening::kOneMultiplier;
  if (ideal_tests) tapes = lay_out_coins(job, inputs, true);
  if (job.weakening != Weakening::kNone &&
      std::ranges::none_of(tapes, [](const auto& entry) { return entry.second.weakened; })) {
    throw InputError(
        "this job never uses that safeguard; choose a scheme, topology and operation that do, or "
        "drop --weaken");
  }
  const double runs = runs_for(inputs, tapes);
  if (runs > most_runs(job)) {
    throw InputError(
        fmt::format("the job is too large to enumerate: it takes {:.2g} runs, and the limit is "
                    "{:.2g}; use fewer items or parties",
                    runs, most_runs(job)));
  }

  std::vector<Observer> observers;
  for (NodeId node = 0; node < job.layout.nodes(); ++node) observers.push_back({node});
  observers.insert(observers.end(), job.coalitions.begin(), job.coalitions.end());
  SubspacePool pool;
  std::atomic<std::size_t> next = 0;
  const auto work = [&] {
    Tapes own = tapes;
    for (std::size_t i = next++; i < inputs.size(); i = next++) {
      Input& input = inputs[i];
      input.views =
          ViewRecorder(input.plan, input.sets, own.at(input.plan.field), observers).enumerate(pool);
    }
  };
  std::vector<std::future<void>> workers(std::max(1U, std::thread::hardware_concurrency()));
  for (std::future<void>& worker : workers) worker = std::async(std::launch::async, work);
  for (std::future<void>& worker : workers) worker.get();

  AuditReport report{
      {}, inputs.size(), static_cast<std::uint64_t>(runs), method_of(job, ideal_tests)};
  for (std::size_t i = 0; i < observers.size(); ++i) {
    std::string name;
    for (const NodeId node : observers[i])
      name += (name.empty() ? "" : "+") + node_name(job.layout, node);
    report.excess_bits.emplace_back(name, excess(inputs, observers[i], i));
  }
  return report;
}

}  // namespace dofsp::analysis
