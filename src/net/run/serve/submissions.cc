#include "net/run/serve/submissions.h"

#include "protocol/shares/shares.h"

namespace dofsp::net {

Submissions::Submissions(const Membership& membership, State& state, const Reporter& report)
    : membership_(membership), plan_(membership.plan({})), state_(state) {
  for (const NodeId party : membership.layout.submitters()) {
    std::optional<State::Share> stored;
    try {
      stored = state.share(membership.job.id, membership.job.name(party));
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
          shares::expand(plan_, membership.layout.seat(membership.self).lane, stored->share));
  }
}

std::string Submissions::binding(NodeId party) const {
  Hasher hasher("dofsp share 1");
  hasher.add(view(membership_.catalog)).add(party);
  for (const auto& term : membership_.job.terms()) hasher.add(view(term.second));
  return std::string(view(hasher.finish()));
}

void Submissions::replace(NodeId party, const wire::Submission& label, const Bytes& share) {
  Entry entry{label, std::make_shared<BitVector>(shares::expand(
                         plan_, membership_.layout.seat(membership_.self).lane, share))};
  entry.label.set_party(party);
  entry.label.set_stale(false);
  const std::lock_guard lock(mutex_);
  state_.put_share(membership_.job.id, membership_.job.name(party), binding(party),
                   entry.label.SerializeAsString(), share);
  entries_[party] = std::move(entry);
}

Digest Submissions::snapshot(Holdings& holdings, wire::Welcome& welcome) {
  const std::lock_guard lock(mutex_);
  holdings.shares.resize(membership_.layout.parties());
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

}  // namespace dofsp::net
