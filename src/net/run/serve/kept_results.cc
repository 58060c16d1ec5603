#include "net/run/serve/kept_results.h"

#include "net/run/sealed_result.h"
#include "problem/names.h"

namespace dofsp::net {
namespace {

// The result that version 1 state held. It stands in for any operation that has none yet.
constexpr std::string_view kAnyOperation = "any";

}  // namespace

KeptResults::KeptResults(const Membership& membership, State& state, Submissions& submissions)
    : membership_(membership), state_(state), submissions_(submissions) {
  try {
    const std::string sealed = state.result(membership.job.id, State::kUpgradedResult).value_or("");
    if (sealed.empty()) return;
    wire::KeptResult result;
    result.set_catalog(std::string(view(membership.catalog)));
    result.set_sealed(sealed);
    result.set_counted_later(true);
    for (const auto& [party, id] : submissions.ids()) (*result.mutable_counted())[party] = id;
    state.put_result(membership.job.id, State::kUpgradedResult, "");
    state.put_result(membership.job.id, kAnyOperation, result.SerializeAsString());
  } catch (const DamagedFile&) {
    // A lost result must not keep the node from serving. `check` reports it.
  }
}

void KeptResults::keep(Operation operation, wire::KeptResult result) {
  result.set_catalog(std::string(view(membership_.catalog)));
  result.set_roster(std::string(view(membership_.job.roster)));
  result.set_question(question_mark(membership_.job));
  state_.put_result(membership_.job.id, name_of(kept_as(operation)), result.SerializeAsString());
  ++changes_;
}

std::optional<wire::KeptResult> KeptResults::find(std::optional<Operation> operation) {
  std::optional<std::string> stored = state_.result(
      membership_.job.id, operation ? std::optional(name_of(kept_as(*operation))) : std::nullopt);
  if (!stored) stored = state_.result(membership_.job.id, kAnyOperation);
  wire::KeptResult result;
  if (!stored || !result.ParseFromString(*stored) ||
      result.catalog() != view(membership_.catalog) ||
      result.question() != question_mark(membership_.job) ||
      (!result.roster().empty() && result.roster() != view(membership_.job.roster)))
    return std::nullopt;
  return result;
}

wire::ResultNote::Age KeptResults::age(const wire::KeptResult& result, NodeId asker,
                                       const Digest& own_set) {
  const bool own = asker == membership_.self;
  if (own && result.own_set() != view(own_set)) return wire::ResultNote::STALE;
  for (const auto& [party, id] : submissions_.ids()) {
    if (!own && party != asker) continue;
    const auto counted = result.counted().find(party);
    if (counted == result.counted().end() || counted->second != id) return wire::ResultNote::STALE;
  }
  return result.counted_later() ? wire::ResultNote::UNKNOWN : wire::ResultNote::CURRENT;
}

std::uint64_t KeptResults::most_bytes(const Request& request) const {
  const std::uint64_t copies = membership_.job.scheme == Scheme::kTrio ? 7 : 2;  // sealed and plain
  return copies *
         (most_outcome_bytes(membership_.plan(request)) + 128 * membership_.layout.parties());
}

}  // namespace dofsp::net
