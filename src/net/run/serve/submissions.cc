#include "net/run/serve/submissions.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "protocol/shares/shares.h"

namespace dofsp::net {

Submissions::Submissions(const Site& site, State& state, const Reporter& report)
    : site_(site), plan_(site.plan({})), state_(state) {
  for (const NodeId party : site.layout.submitters()) {
    std::optional<State::Share> stored;
    try {
      stored = state.share(site.job.id, site.job.name(party));
    } catch (const DamagedFile& damage) {
      tell(report, Severity::kWarning, damage.what());
      entries_[party].damage = damage;
    }
    if (!stored) continue;
    Entry& entry = entries_[party];
    const bool usable =
        entry.label.ParseFromString(stored->label) && stored->binding == binding(party);
    entry.label.set_party(party);
    entry.label.set_stale(!usable);
    if (usable)
      entry.share = std::make_shared<BitVector>(
          shares::expand(plan_, site.layout.seat(site.self).lane, stored->share));
  }
}

std::string Submissions::binding(NodeId party) const {
  Hasher hasher("dofsp share 1");
  hasher.add(view(site_.catalog)).add(party);
  for (const auto& term : site_.job.terms()) hasher.add(view(term.second));
  return std::string(view(hasher.finish()));
}

void Submissions::replace(NodeId party, const wire::Submission& label, const Bytes& share) {
  Entry entry{label, std::make_shared<BitVector>(
                         shares::expand(plan_, site_.layout.seat(site_.self).lane, share))};
  entry.label.set_party(party);
  entry.label.set_stale(false);
  const std::lock_guard lock(mutex_);
  state_.put_share(site_.job.id, site_.job.name(party), binding(party),
                   entry.label.SerializeAsString(), share);
  entries_[party] = std::move(entry);
}

Digest Submissions::snapshot(Holdings& holdings, wire::Welcome& welcome) {
  const std::lock_guard lock(mutex_);
  holdings.shares.resize(site_.layout.parties());
  Hasher labels("dofsp submissions");
  for (const auto& [party, entry] : entries_) {
    if (entry.damage) throw DamagedFile(*entry.damage);
    holdings.shares[party] = entry.share;
    *welcome.add_submissions() = entry.label;
    labels.add(party).add(entry.label.id());
  }
  return labels.finish();
}

std::map<NodeId, std::string> Submissions::ids() {
  const std::lock_guard lock(mutex_);
  std::map<NodeId, std::string> all;
  for (const auto& [party, entry] : entries_) all[party] = entry.label.id();
  return all;
}

void check_submissions(const Site& site, const std::map<NodeId, wire::Welcome>& welcomes) {
  std::map<std::string, std::vector<std::string>> problems;
  for (const NodeId party : site.layout.submitters()) {
    std::vector<const wire::Submission*> found;
    for (const auto& [holder, welcome] : welcomes) {
      const auto label = std::ranges::find(welcome.submissions(), party, &wire::Submission::party);
      if (label != welcome.submissions().end()) found.push_back(&*label);
    }
    if (found.empty()) {
      problems["no submission has come from"].push_back(site.job.name(party));
    } else if (std::ranges::any_of(found, &wire::Submission::stale)) {
      problems["the catalog or the job has changed since the submission from"].push_back(
          site.job.name(party));
    } else if (found.size() == 1 || found[0]->id() != found[1]->id()) {
      problems["the latest submission reached only one holder, or a holder lost its state, for"]
          .push_back(site.job.name(party));
    }
  }
  if (problems.empty()) return;
  std::string message;
  for (const auto& [problem, parties] : problems)
    message += fmt::format("{} {}; ", problem, fmt::join(parties, ", "));
  throw PeerError(message + "each must run `dofsp submit`");
}

}  // namespace dofsp::net
