#include "web/guests.h"

#include <absl/strings/escaping.h>
#include <absl/strings/str_split.h>

#include "net/job/invitation.h"
#include "protocol/core/message.h"

namespace dofsp::web {

Guests::Guests(const net::JobSpec& job) : job_(job), seats_(job.members.size()) {
  for (NodeId node = 0; node < job.members.size(); ++node) {
    if (job.members[node].role == net::Role::kSubmitter)
      parties_["Bearer " + job.name(node)] = node;
  }
}

// Every node sees a claim, in the ballot. Only the page's host sees the signature beside it here.
std::optional<Guest> Guests::identify(const std::string& authorization) {
  const std::vector<std::string> parts = absl::StrSplit(authorization, absl::MaxSplits('/', 2));
  const auto found = parties_.find(parts.front());
  std::string claim, signature;
  if (found == parties_.end() || parts.size() != 3 ||
      !absl::WebSafeBase64Unescape(parts[1], &claim) || claim.empty() ||
      !absl::WebSafeBase64Unescape(parts[2], &signature))
    return std::nullopt;
  const NodeId party = found->second;
  std::unique_lock lock(mutex_);
  Seat& seat = seats_[party];
  if (same_secret(seat.last_pass, authorization)) return Guest{party, seat.browser_key};
  lock.unlock();
  try {
    const std::string browser_key(net::browser_of(claim));
    if (!net::Signer(job_, party, claim)
             .verifies(Hasher("dofsp pass 1").add(browser_key).finish(), signature))
      return std::nullopt;
    lock.lock();
    seat.last_pass = authorization;
    seat.browser_key = browser_key;
    return Guest{party, browser_key};
  } catch (const ProtocolError&) {
    return std::nullopt;
  }
}

bool Guests::may_read(NodeId party, double cost) {
  const std::lock_guard lock(mutex_);
  return seats_[party].reads.spend(kReads, cost);
}

bool Guests::may_send(NodeId party) {
  const std::lock_guard lock(mutex_);
  return seats_[party].ballots.spend(kBallots);
}

}  // namespace dofsp::web
