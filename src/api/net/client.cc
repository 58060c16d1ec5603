#include "dofsp/client.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

#include "api/net/internals.h"
#include "net/run/ballot.h"
#include "net/run/dial/attendance.h"
#include "net/run/dial/carrier.h"
#include "net/run/dial/check.h"
#include "net/run/dial/fetch_result.h"
#include "net/run/dial/leader.h"
#include "net/run/dial/submitter.h"
#include "random/sources.h"

namespace dofsp::net {
namespace {

WaitRules rules_of(const CallOptions& options) {
  WaitRules rules{options.waiting, options.progress, {}, options.stop};
  // A century is as good as for ever, and does not overflow the clock.
  constexpr Duration kCentury = std::chrono::years(100);
  if (options.deadline)
    rules.deadline = std::chrono::steady_clock::now() + std::clamp(*options.deadline, {}, kCentury);
  return rules;
}

void warn_of_cautions(const Membership& membership, Request request, const Reporter& report) {
  for (const std::string& caution : membership.cautions(request))
    tell(report, Severity::kWarning, caution);
}

Result lead_job(const Job& job, const PrivateKey& key, Request request, const Set& set,
                const CallOptions& options) {
  const WaitRules rules = rules_of(options);
  const auto input = Internals::input(job, set);
  const Membership membership = Internals::membership(job, key, options.timeout);
  warn_of_cautions(membership, request, options.report);
  const LedRun run = lead_run(membership, request, *input, rules, options.report);
  return Internals::result(job, run.outcome, run.absent, run.counted, run.cost);
}

[[noreturn]] void refuse_role(const MemberSpec& member, std::string_view why) {
  throw InputError(fmt::format("wrong role: {} {} in this job; with this key, run `dofsp {}`",
                               member.name, why, member.listens() ? "serve" : "solve"));
}

}  // namespace

Client::Client(Job job, PrivateKey key) : job_(std::move(job)), key_(std::move(key)) {
  static_cast<void>(job_.member(key_.public_key()));
}

Result Client::solve(const Set& set, const CallOptions& options) const {
  return lead_job(job_, key_, {Operation::kSolve}, set, options);
}

Result Client::intersect(const Set& set, const CallOptions& options,
                         std::optional<std::uint64_t> threshold) const {
  return lead_job(
      job_, key_,
      {threshold ? Operation::kThreshold : Operation::kIntersect, threshold.value_or(0)}, set,
      options);
}

Result Client::count(const Set& set, const CallOptions& options) const {
  return lead_job(job_, key_, {Operation::kCount}, set, options);
}

std::uint64_t Client::submit(const Set& set, const CallOptions& options) const {
  const WaitRules rules = rules_of(options);
  const Membership membership = Internals::membership(job_, key_, options.timeout);
  if (membership.member().role != Role::kSubmitter)
    refuse_role(membership.member(), "is not a submitter");
  return net::submit(membership, *Internals::input(job_, set), rules, options.report);
}

BallotFile Client::ballot(const Set& set, const Reporter& report) const {
  const Membership membership = Internals::membership(job_, key_, kDefaultTimeout);
  if (membership.member().role != Role::kSubmitter)
    refuse_role(membership.member(), "is not a submitter");
  SystemStream coins;
  BallotFile made{
      make_ballot(membership, *Internals::input(job_, set), now_in_milliseconds(), coins)};
  made.receipt = Internals::receipt(job_, check_ballot(membership, Ballot::parse(made.bytes)));
  if (membership.uses_pads()) {
    tell(report, Severity::kWarning,
         "a ballot is private only while its encryption holds, which pads do not change; for their "
         "full privacy, submit without --out");
  }
  return made;
}

std::vector<Delivery> Client::deliver(std::span<const std::string> ballots,
                                      const CallOptions& options) const {
  const WaitRules rules = rules_of(options);
  const Membership membership = Internals::membership(job_, key_, options.timeout);
  check_takes_ballots(membership.job);
  const std::uint64_t most = most_ballot_bytes(membership.plan({}));
  std::vector<Delivery> deliveries(ballots.size());
  std::vector<std::pair<wire::Submission, std::size_t>> sound;
  for (std::size_t i = 0; i < ballots.size(); ++i) {
    try {
      const wire::Submission label = check_ballot(membership, Ballot::parse(ballots[i]));
      expect(ballots[i].size() <= most,
             "the ballot is too large for this job; its party must submit again");
      deliveries[i].receipt = Internals::receipt(job_, label);
      sound.emplace_back(label, i);
    } catch (const ProtocolError& error) {
      deliveries[i].problem = error.what();
    }
  }
  if (sound.empty()) return deliveries;
  // Oldest first, so that the order of two ballots of one party makes no difference.
  std::ranges::stable_sort(sound,
                           [](const auto& a, const auto& b) { return is_newer(b.first, a.first); });
  std::vector<std::string_view> in_order;
  in_order.reserve(sound.size());
  for (const auto& [label, index] : sound) in_order.emplace_back(ballots[index]);
  const Carried carried = carry(membership, in_order, rules, options.report);
  for (std::size_t i = 0; i < sound.size(); ++i)
    deliveries[sound[i].second].problem = carried.refusals[i];
  return deliveries;
}

Announcement Client::result(const ResultQuery& query, const CallOptions& options) const {
  const WaitRules rules = rules_of(options);
  const Membership membership = Internals::membership(job_, key_, options.timeout);
  const MemberSpec& member = membership.member();
  if (member.role == Role::kLeader || member.role == Role::kHelper)
    refuse_role(member, "is left no result");
  const BitVector* set = query.set ? Access::bits(*query.set, job_.catalog()).get() : nullptr;
  const FetchedResult past =
      fetch_result(membership, query.operation, query.wait, rules, options.report);
  std::optional<bool> stale;
  if (past.age != wire::ResultNote::UNKNOWN) stale = past.age != wire::ResultNote::CURRENT;
  if (!stale) {
    tell(options.report, Severity::kWarning,
         "an older dofsp kept this result, so nothing shows whether the run predates this party's "
         "latest submission");
  } else if (*stale) {
    tell(options.report, Severity::kWarning,
         member.listens() ? "this run predates a change to this party's set, or a later "
                            "submission; --wait waits for the next"
                          : "this run predates this party's latest submission, and may name an "
                            "item that it has withdrawn; --wait waits for the next");
  }
  const auto party = membership.layout.seat(membership.self).party;
  if (set != nullptr && stale != true &&
      membership.job.criteria.in(past.request.operation).must_accept(*party) &&
      !past.outcome.lies_in(*set)) {
    throw PeerError(
        std::string("the result is not in this party's set; ") +
        (member.listens() ? "if the file is not what its node serves, send the node SIGHUP, and "
                            "wait for the next run"
         : stale ? "if that is the set that it submitted, a node cheated or holds damaged data"
                 : "the run may predate that set, so wait for the next"));
  }
  return Internals::announcement(job_, past, stale);
}

Attendance Client::attendance(bool wait, const CallOptions& options) const {
  const WaitRules rules = rules_of(options);
  const Membership membership = Internals::membership(job_, key_, options.timeout);
  const Roll roll = take_roll(membership, wait, rules);
  Attendance made{.problem = roll.problem, .frozen = roll.frozen};
  for (const NodeId party : membership.layout.submitters()) {
    if (const auto label = roll.answers.find(party); label != roll.answers.end()) {
      made.answered.push_back(Internals::receipt(job_, label->second));
    } else {
      made.awaited.push_back(membership.job.name(party));
    }
  }
  return made;
}

Health Client::check(const CallOptions& options) const {
  const WaitRules rules = rules_of(options);
  const Membership membership = Internals::membership(job_, key_, options.timeout);
  warn_of_cautions(membership, {membership.job.allowed.front()}, options.report);
  Health health;
  for (const NodeCheck& node : check_nodes(membership, rules, options.report)) {
    health.nodes.push_back({job_.members()[node.node], node.problem.value_or(""), node.runs_left});
    if (health.problem.empty()) health.problem = node.problem.value_or("");
    if (!node.problem && node.runs_left == 0)
      tell(options.report, Severity::kWarning,
           membership.job.name(node.node) + " has spent its run limit" +
               (membership.uses_pads() ? " or its pads" : ""));
  }
  try {
    if (!health.problem.empty() || membership.self != kLeader) return health;
    std::vector<std::string> absent;
    for (const std::size_t party : rehearse(membership, rules))
      absent.push_back(membership.job.members[party].name);
    if (!absent.empty())
      tell(options.report, Severity::kWarning,
           fmt::format(
               "a run would go ahead without {}; from the first such run on, nobody can submit",
               fmt::join(absent, ", ")));
  } catch (const PeerError& error) {
    health.problem = error.what();
  }
  return health;
}

}  // namespace dofsp::net
