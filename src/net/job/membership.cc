#include "net/job/membership.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "protocol/scheme.h"
#include "text/amounts.h"

namespace dofsp::net {

Membership::Membership(JobSpec held, Identity own, const Levels& ranked,
                       const Digest& catalog_digest)
    : job(std::move(held)),
      layout(job.arrange()),
      identity(std::move(own)),
      levels(ranked),
      catalog(catalog_digest) {
  self = job.require(identity.public_key());
}

void Membership::check_absent(const std::vector<std::size_t>& absent) const {
  if (absent.empty()) return;
  std::vector<std::string> names, required;
  for (const std::size_t party : absent) {
    names.push_back(job.members[party].name);
    if (std::ranges::binary_search(job.criteria.required, party)) required.push_back(names.back());
  }
  if (job.min_answers == 0)
    throw PeerError(fmt::format(
        "no submission has come from {}; each must run `dofsp submit` or use their link",
        some_of(names)));
  if (!required.empty())
    throw PeerError(
        fmt::format("no submission has come from {}, whom the job requires; each must run `dofsp "
                    "submit` or use their link",
                    some_of(required)));
  if (layout.parties() - absent.size() < job.min_answers) {
    throw PeerError(
        fmt::format("the job needs {} answers and has {}; no submission has come from {}, who can "
                    "run `dofsp submit` or use their link",
                    job.min_answers, layout.parties() - absent.size(), some_of(names)));
  }
}

Plan Membership::plan(Request request, std::vector<std::size_t> absent) const {
  Plan made = make_plan(layout, levels, request, false, job.criteria, std::move(absent));
  made.seeded = !uses_pads();
  // Each message wakes several threads, which costs more than leaving the cache.
  made.tuning.chunk_bits = 1 << 22;
  return made;
}

std::vector<std::string> Membership::cautions(Request request) const {
  std::vector<std::string> all = dofsp::cautions(plan(request), true);
  const auto many = [](const std::vector<NodeId>& siblings) { return siblings.size() > 2; };
  if (job.version == 1 && uses_pads() && std::ranges::any_of(siblings_of(layout), many)) {
    all.emplace_back(
        "in this version 1 job with pads, three siblings that hold different sets let the leader "
        "test guesses of those sets; set version = 2 in every copy of the job, and make new pads");
  }
  return all;
}

std::vector<std::vector<NodeId>> siblings_of(const Layout& layout) {
  if (has_equals(layout.scheme())) return {};  // They compare their data directly.
  if (layout.scheme() == Scheme::kShares) return {layout.opener_group()};
  std::vector<std::vector<NodeId>> groups;
  for (std::size_t party = 1; party < layout.parties(); ++party)
    groups.push_back(layout.replicas_of(party));
  return groups;
}

std::vector<Secret> network_secrets(const Plan& plan, unsigned job_version) {
  std::vector<Secret> secrets = secrets_of(plan);
  for (const std::vector<NodeId>& siblings : siblings_of(plan.layout)) {
    const std::uint64_t pairs = job_version == 1 ? 1 : siblings.size() * (siblings.size() - 1) / 2;
    secrets.push_back({{Purpose::kSetCheck, siblings.front()}, siblings, pairs * kSetCheckBytes});
  }
  return secrets;
}

}  // namespace dofsp::net
