#include "net/run/dial/roll_call.h"

#include <fmt/format.h>

#include <algorithm>

#include "net/run/ballot.h"
#include "protocol/core/submission.h"
#include "text/amounts.h"

namespace dofsp::net {
namespace {

// More ballots may come in while some are passed on.
constexpr int kBallotAttempts = 4;

}  // namespace

std::vector<std::size_t> absent_from(const Membership& membership, const Welcomes& welcomes) {
  std::vector<std::size_t> absent;
  std::map<NodeId, std::vector<NodeId>> behind;
  std::map<std::string, std::vector<std::string>> problems;
  for (const NodeId party : membership.layout.submitters()) {
    std::vector<std::pair<NodeId, const wire::Submission*>> found;
    bool stale = false;
    for (const auto& [holder, welcome] : welcomes) {
      const auto label = std::ranges::find(welcome.submissions(), party, &wire::Submission::party);
      if (label == welcome.submissions().end()) continue;
      if (label->stale() && welcome.frozen())
        throw PeerError(
            "the answers are frozen, since a run has gone ahead without some parties, and the job "
            "or the catalog has changed since; put every copy back as it was");
      stale = stale || label->stale();
      if (!label->stale()) found.emplace_back(holder, &*label);
    }
    if (found.size() == 2 && is_newer(*found[1].second, *found[0].second))
      std::swap(found[0], found[1]);
    const std::string& name = membership.job.name(party);
    if (found.size() == welcomes.size() && found.front().second->id() == found.back().second->id())
      continue;
    if (!found.empty() && found.front().second->ballot()) {
      behind[found.front().first].push_back(party);
    } else if (!found.empty()) {
      problems["the latest submission reached only one holder, or a holder lost its state, for"]
          .push_back(name);
    } else if (membership.job.min_answers > 0 && !stale) {
      absent.push_back(party);
    } else {
      problems[stale ? "the catalog or the job has changed since the submission from"
                     : "no submission has come from"]
          .push_back(name);
    }
  }
  std::string message;
  for (const auto& [problem, parties] : problems)
    message += fmt::format("{} {}; ", problem, some_of(parties));
  if (!message.empty()) throw PeerError(message + "each must run `dofsp submit` or use their link");
  membership.check_absent(absent);
  if (!behind.empty()) throw BallotsBehind(behind);
  return absent;
}

Holdings open_leaders_parts(const Membership& membership, const Plan& plan,
                            wire::Welcome& welcome) {
  Holdings holdings;
  holdings.shares.resize(membership.layout.parties());
  std::vector<wire::Submission> checked;
  for (const NodeId party : membership.layout.submitters()) {
    if (std::ranges::binary_search(plan.absent, party)) continue;
    const wire::Submission& given =
        *std::ranges::find(welcome.submissions(), party, &wire::Submission::party);
    const Ballot ballot = Ballot::parse(given.for_leader());
    const wire::Submission& label = checked.emplace_back(check_ballot(membership, ballot, false));
    expect(label.party() == party && label.id() == given.id(),
           "a holder gave the leader another ballot than the one that it counts");
    holdings.shares[party] =
        std::make_shared<Shares>(expand_part(plan, 0, open_part(membership, ballot)));
  }
  holdings.ballots = digest_of_labels(checked);
  welcome.mutable_submissions()->Assign(checked.begin(), checked.end());
  return holdings;
}

void with_ballots_in_step(const Membership& membership, const WaitRules& rules,
                          const std::function<void()>& attempt) {
  for (int tries = 1;; ++tries) {
    try {
      return attempt();
    } catch (const BallotsBehind& behind) {
      if (tries == kBallotAttempts) throw;
      for (const auto& [holder, parties] : behind.parties) {
        Frame hello = make_hello(membership, wire::Hello::PASS_ON);
        hello.mutable_hello()->mutable_parties()->Add(parties.begin(), parties.end());
        Session session(membership, {holder}, rules);
        session.write(holder, hello);
        session.read(holder, Frame::kDone, false);
      }
    }
  }
}

}  // namespace dofsp::net
