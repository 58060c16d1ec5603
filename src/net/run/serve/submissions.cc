#include "net/run/serve/submissions.h"

#include <fmt/format.h>

#include <algorithm>

#include "net/job/invitation.h"
#include "protocol/core/submission.h"

namespace dofsp::net {
namespace {

wire::Frozen ids_in(const Submissions::Snapshot& snapshot) {
  wire::Frozen note;
  for (const wire::Submission& label : snapshot.labels) {
    if (!label.stale()) (*note.mutable_ids())[label.party()] = label.id();
  }
  return note;
}

// A new key in the job ends a pin. That is how a party that lost its browser is invited again.
Bytes standing_claim(const JobSpec& job, NodeId party, const wire::Submission& label) {
  const Bytes& claim = label.claim();
  return !claim.empty() && Claim::parse(claim).leads_from(job, party) ? claim : "";
}

}  // namespace

Submissions::Submissions(const Membership& membership, State& state, const Reporter& report)
    : membership_(membership), plan_(membership.plan({})), state_(state) {
  // It outlasts any change to the job's terms, since the answers are still the same people's.
  if (const auto note = state.frozen(membership.job.id)) frozen_.emplace().ParseFromString(*note);
  for (const NodeId party : membership.layout.submitters()) {
    const std::string& name = membership.job.name(party);
    try {
      if (const auto stored = state.share(membership.job.id, name)) load(party, *stored);
    } catch (const DamagedFile& damage) {
      tell(report, Severity::kWarning, damage.what());
      entries_[party].damage = damage;
      if (wire::Submission label; label.ParseFromString(state.label(membership.job.id, name)))
        entries_[party].label.set_claim(standing_claim(membership.job, party, label));
    }
  }
}

void Submissions::load(NodeId party, const State::Share& stored) {
  Entry& entry = entries_[party];
  const bool usable = entry.label.ParseFromString(stored.label) && stored.binding == binding(party);
  entry.label.set_party(party);
  entry.label.set_stale(!usable);
  if (usable) {
    entry.shares = std::make_shared<Shares>(expand(entry.label, stored.share));
  } else {
    entry.label.set_claim(standing_claim(membership_.job, party, entry.label));
  }
}

std::string Submissions::binding(NodeId party) const {
  Hasher hasher("dofsp share 1");
  hasher.add(view(membership_.catalog)).add(party);
  for (const auto& term : membership_.job.terms()) hasher.add(view(term.second));
  return std::string(view(hasher.finish()));
}

Shares Submissions::expand(const wire::Submission& label, const Bytes& stored) const {
  const unsigned lane = membership_.layout.seat(membership_.self).lane;
  return label.ballot() ? expand_part(plan_, lane, open_part(membership_, Ballot::parse(stored)))
                        : expand_part(plan_, lane, stored);
}

void Submissions::check_wanted(const wire::Submission& label) {
  const std::lock_guard lock(mutex_);
  check_wanted_locked(label);
}

std::shared_ptr<void> Submissions::reserve(const wire::Submission& label) {
  const std::lock_guard lock(mutex_);
  check_wanted_locked(label);
  if (label.claim().empty() || !pinned(label.party()).empty()) return nullptr;
  const auto place = claiming_.emplace(label.party(), browser_of(label.claim()));
  return {this, [place](Submissions* self) {
            const std::lock_guard relock(self->mutex_);
            self->claiming_.erase(place);
          }};
}

std::string_view Submissions::pinned(NodeId party) const {
  const auto entry = entries_.find(party);
  return entry == entries_.end() ? "" : browser_of(entry->second.label.claim());
}

void Submissions::check_claim(const wire::Submission& label) const {
  const auto claiming = claiming_.find(label.party());
  const std::string_view browser =
      claiming == claiming_.end() ? pinned(label.party()) : claiming->second;
  if (browser.empty() || browser == browser_of(label.claim())) return;
  throw ProtocolError(fmt::format(
      "{0}'s link was used, so only the browser that used it can answer as {0}; answer there",
      membership_.job.name(label.party())));
}

void Submissions::check_wanted_locked(const wire::Submission& label) const {
  check_claim(label);
  const std::string& name = membership_.job.name(label.party());
  const auto entry = entries_.find(label.party());
  const wire::Submission* held = label.ballot() && entry != entries_.end() && !entry->second.damage
                                     ? &entry->second.label
                                     : nullptr;
  if (held != nullptr && held->id() == label.id())
    throw AlreadyHeld(fmt::format(
        "the ballot is a replay: it was delivered before, and still stands as {}'s answer", name));
  // A ballot that was counted may come again, to mend a damaged copy.
  if (frozen_ &&
      (!frozen_->ids().contains(label.party()) || frozen_->ids().at(label.party()) != label.id())) {
    throw ProtocolError(
        std::string(
            "the answers are frozen, since a run has gone ahead without some parties, and a second "
            "result would give the new answer away; ") +
        (entry != entries_.end() && entry->second.label.stale()
             ? "put the job file and the catalog back as they were"
             : "make a new job only if all accept that its result could too"));
  }
  if (held != nullptr && !is_newer(label, *held)) {
    throw Overtaken(
        fmt::format("the ballot is a replay, or is out of date: a later answer from {0} stands; to "
                    "change that, {0} must submit again, with a clock that is right",
                    name));
  }
}

void Submissions::replace(const wire::Submission& label, const Bytes& stored, Shares shares) {
  Entry entry{label, std::make_shared<Shares>(std::move(shares))};
  std::unique_lock lock(mutex_);
  if (!released_.wait_for(lock, membership_.timeout, [&] { return holds_ == 0; }))
    throw PeerError("a run is starting; submit again in a minute");
  check_wanted_locked(label);
  state_.put_share(membership_.job.id, membership_.job.name(label.party()), binding(label.party()),
                   label.SerializeAsString(), stored);
  entries_[label.party()] = std::move(entry);
}

std::optional<Bytes> Submissions::ballot(NodeId party) {
  const std::lock_guard lock(mutex_);
  const auto entry = entries_.find(party);
  if (entry == entries_.end() || !entry->second.shares || !entry->second.label.ballot())
    return std::nullopt;
  return state_.share(membership_.job.id, membership_.job.name(party)).value().share;
}

Submissions::Snapshot Submissions::snapshot() {
  Snapshot made;
  made.shares.resize(membership_.layout.parties());
  const std::lock_guard lock(mutex_);
  for (const auto& [party, entry] : entries_) {
    // Its party cannot submit again, but the other holder can pass the ballot on.
    if (entry.damage && frozen_) continue;
    if (entry.damage) throw DamagedFile(*entry.damage);
    made.shares[party] = entry.shares;
    made.labels.push_back(entry.label);
  }
  made.digest = digest_of_labels(made.labels);
  for (const NodeId party : membership_.layout.submitters()) {
    if (!made.shares[party]) made.absent.push_back(party);
  }
  if (made.absent.empty() || membership_.job.min_answers == 0) return made;
  ++holds_;
  made.hold = {this, [](Submissions* self) {
                 const std::lock_guard relock(self->mutex_);
                 --self->holds_;
                 self->released_.notify_all();
               }};
  return made;
}

void Submissions::check_countable(const Snapshot& snapshot) {
  const std::lock_guard lock(mutex_);
  const wire::Frozen counted = ids_in(snapshot);
  if (frozen_ && !std::ranges::all_of(frozen_->ids(), [&](const auto& each) {
        return counted.ids().contains(each.first) && counted.ids().at(each.first) == each.second;
      })) {
    throw PeerError(
        "the answers are frozen, since a run has gone ahead without some parties, and one that it "
        "counted is now lost or was made for other terms; put the job file back as it was, or "
        "deliver that ballot again");
  }
  // An earlier run may have counted it, and two results would then show it.
  for (const wire::Submission& label : snapshot.labels) {
    if (!label.stale()) continue;
    throw PeerError(fmt::format(
        "the catalog or the job has changed since the submission from {}, who must submit again",
        membership_.job.name(label.party())));
  }
  membership_.check_absent(snapshot.absent);
}

void Submissions::freeze(const Snapshot& snapshot) {
  const std::lock_guard lock(mutex_);
  if (frozen_) return;
  state_.freeze(membership_.job.id, ids_in(snapshot).SerializeAsString());
  frozen_ = ids_in(snapshot);
}

bool Submissions::froze_out(NodeId party) {
  const std::lock_guard lock(mutex_);
  return frozen_ && !frozen_->ids().contains(party);
}

bool Submissions::is_frozen() {
  const std::lock_guard lock(mutex_);
  return frozen_.has_value();
}

std::size_t Submissions::count() {
  const std::lock_guard lock(mutex_);
  return static_cast<std::size_t>(std::ranges::count_if(
      entries_, [](const auto& each) { return each.second.shares != nullptr; }));
}

wire::Welcome Submissions::roll() {
  const std::lock_guard lock(mutex_);
  wire::Welcome roll;
  roll.set_frozen(frozen_.has_value());
  for (const auto& [party, entry] : entries_) {
    if (entry.damage) continue;
    wire::Submission& label = *roll.add_submissions() = entry.label;
    label.clear_for_leader();
    label.clear_result_key();
  }
  return roll;
}

std::map<NodeId, std::string> Submissions::ids() {
  const std::lock_guard lock(mutex_);
  std::map<NodeId, std::string> all;
  for (const auto& [party, entry] : entries_) {
    if (!entry.damage || !frozen_) all[party] = entry.label.id();
  }
  return all;
}

wire::Submission Submissions::latest(NodeId party) {
  const std::lock_guard lock(mutex_);
  const auto entry = entries_.find(party);
  return entry == entries_.end() ? wire::Submission() : entry->second.label;
}

}  // namespace dofsp::net
