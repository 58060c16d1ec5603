#include "analysis/audit/audit.h"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <future>
#include <thread>

#include "protocol/scheme.h"

namespace dofsp::analysis {
namespace {

constexpr std::uint64_t kMostInputBits = 12;
constexpr std::uint64_t kMostItems = 4;  // the widest of the narrow fields
constexpr double kMostRuns = 6e6;

struct Input {
  std::vector<BitVector> sets;
  Plan plan;
  Outcome outcome{};
  std::vector<Mixture> views{};
};

std::vector<Input> all_inputs(const AuditJob& job) {
  const std::uint64_t items = job.levels.items();
  Plan plan = make_plan(job.layout, job.levels, job.request, job.as_published);
  plan.seeded = false;
  plan.tuning.test_bits = static_cast<unsigned>(items);
  std::vector<Input> inputs;
  for (std::uint64_t bits = 0; bits < std::uint64_t{1} << (items * job.layout.parties()); ++bits) {
    Input input{{}, plan};
    std::uint64_t common = (std::uint64_t{1} << items) - 1;
    for (std::size_t party = 0; party < job.layout.parties(); ++party) {
      input.sets.emplace_back(std::vector{bits >> (items * party)}, items);
      common &= bits >> (items * party);
    }
    publish_field(input.plan, input.sets.front());
    if (common != 0 || !(job.common_only || job.as_published)) inputs.push_back(std::move(input));
  }
  return inputs;
}

// What an observer is entitled to: its own sets and the result. A helper is told only which
// level is the best, or whether a threshold was reached.
std::string entitlement(const Input& input, const Observer& observer) {
  const auto bytes = [](const BitVector& bits) { return bits.size() == 0 ? 0 : bits.bytes()[0]; };
  const Outcome& outcome = input.outcome;
  std::string known;
  for (const NodeId node : observer) {
    if (const auto party = input.plan.layout.seat(node).party) {
      known += fmt::format("{} {} {} {} ", bytes(input.sets[*party]), outcome.count,
                           outcome.first_rank, bytes(outcome.common));
    } else {
      known += fmt::format("{} {} {} ", outcome.status == Status::kOptimal,
                           outcome.status == Status::kBelowThreshold, outcome.first_rank);
    }
  }
  return known;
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

std::vector<std::string> method_of(const AuditJob& job) {
  std::vector<std::string> method = {
      "Coins are true randomness, as with pads. A seeded run has this leakage only "
      "computationally.",
      "A view is affine in its additive coins, so those are covered by linear algebra, with a spot "
      "check. "
      "The other coins are enumerated."};
  if (!job.layout.uses_symbols() && job.request.operation == Operation::kSolve) {
    method.push_back(fmt::format("The openers' tests run in GF(2^{}), in place of GF(2^128).",
                                 job.levels.items()));
  }
  return method;
}

}  // namespace

std::string node_name(const Layout& layout, NodeId node) {
  const Seat& seat = layout.seat(node);
  if (node == kLeader) return "leader";
  if (!seat.party) return fmt::format("helper{}", seat.lane + 1);
  return seat.duty == Duty::kReplica ? fmt::format("p{}-{}", *seat.party + 1, seat.lane + 1)
                                     : fmt::format("p{}", *seat.party + 1);
}

AuditReport audit(const AuditJob& job) {
  if (job.levels.items() > kMostItems ||
      job.levels.items() * job.layout.parties() > kMostInputBits) {
    throw InputError(
        fmt::format("the job is too large to enumerate; use at most {} items, and at most {} for "
                    "items times parties",
                    kMostItems, kMostInputBits));
  }
  std::vector<Input> inputs = all_inputs(job);
  // Every input is run first, so that the number of coins on the tape gives nothing away.
  std::map<std::uint32_t, Tape> tapes;
  for (Input& input : inputs) {
    Tape& tape = tapes.try_emplace(input.plan.field, job.weakening).first->second;
    input.outcome = ViewRecorder(input.plan, input.sets, tape, {}).run_once();
  }
  if (job.weakening != Weakening::kNone &&
      std::ranges::none_of(tapes, [](const auto& entry) { return entry.second.weakened; })) {
    throw InputError(
        "this job never uses that safeguard; choose a scheme, topology and operation that do, or "
        "drop --weaken");
  }
  double runs = 0;
  for (const Input& input : inputs) runs += ViewRecorder::runs_for(tapes.at(input.plan.field));
  if (runs > kMostRuns) {
    throw InputError(
        fmt::format("the job is too large to enumerate: it takes {:.2g} runs, and the limit is "
                    "{:.2g}; use fewer items or parties",
                    runs, kMostRuns));
  }

  std::vector<Observer> observers;
  for (NodeId node = 0; node < job.layout.nodes(); ++node) observers.push_back({node});
  observers.insert(observers.end(), job.coalitions.begin(), job.coalitions.end());
  SubspacePool pool;
  std::atomic<std::size_t> next = 0;
  const auto work = [&] {
    std::map<std::uint32_t, Tape> own = tapes;
    for (std::size_t i = next++; i < inputs.size(); i = next++) {
      Input& input = inputs[i];
      input.views =
          ViewRecorder(input.plan, input.sets, own.at(input.plan.field), observers).enumerate(pool);
    }
  };
  std::vector<std::future<void>> workers(std::max(1U, std::thread::hardware_concurrency()));
  for (std::future<void>& worker : workers) worker = std::async(std::launch::async, work);
  for (std::future<void>& worker : workers) worker.get();

  AuditReport report{{}, inputs.size(), static_cast<std::uint64_t>(runs), method_of(job)};
  for (std::size_t i = 0; i < observers.size(); ++i) {
    std::string name;
    for (const NodeId node : observers[i])
      name += (name.empty() ? "" : "+") + node_name(job.layout, node);
    report.excess_bits.emplace_back(name, excess(inputs, observers[i], i));
  }
  return report;
}

}  // namespace dofsp::analysis
