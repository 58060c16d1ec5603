#include "net/run/dial/result_notes.h"

#include <algorithm>

namespace dofsp::net {

std::optional<wire::Submission> ResultNotes::counted(const PastResult& result,
                                                     const wire::ResultNote& given) const {
  const auto found = std::ranges::find(result.counted, caller_, &wire::Submission::party);
  if (found != result.counted.end()) return *found;
  // An older leader seals no ids.
  if (from_ != From::kHolders || given.age() != wire::ResultNote::CURRENT || given.latest().empty())
    return std::nullopt;
  wire::Submission vouched;
  vouched.set_id(given.latest());
  return vouched;
}

bool ResultNotes::outdates(const wire::ResultNote& note, const std::string& run,
                           const std::optional<wire::Submission>& answer) const {
  const bool stale = note.age() == wire::ResultNote::STALE;
  if (stale && note.run() == run && !run.empty()) return true;
  // An older holder names no run, or no answer.
  if (!answer || note.latest().empty()) return from_ == From::kTrio || (stale && run.empty());
  if (note.latest() == answer->id()) return false;
  if (note.ballot_time() != 0 && note.ballot_time() < answer->time()) return false;
  // A holder of a trio may lie, but all three signed the ids that the run counted.
  return from_ == From::kTrio || note.age() != wire::ResultNote::CURRENT;
}

wire::ResultNote::Age ResultNotes::age(NodeId node, const PastResult& result) const {
  const wire::ResultNote& given = notes_.at(node);
  const std::optional<wire::Submission> answer = counted(result, given);
  const bool outdated = std::ranges::any_of(
      notes_, [&](const auto& each) { return outdates(each.second, given.run(), answer); });
  return outdated ? wire::ResultNote::STALE : given.age();
}

bool ResultNotes::name_different_ballots() const {
  return from_ == From::kTrio && std::ranges::any_of(notes_, [&](const auto& each) {
           return each.second.latest() != notes_.begin()->second.latest();
         });
}

}  // namespace dofsp::net
