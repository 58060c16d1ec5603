#include "net/job/job_spec.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <regex>
#include <set>

#include "problem/names.h"
#include "protocol/scheme.h"
#include "text/unicode.h"

namespace dofsp::net {
namespace {

void check_distinct(const std::vector<MemberSpec>& members, std::string_view what,
                    std::string_view mend, std::string (*value)(const MemberSpec&)) {
  std::map<std::string, std::string> seen;
  for (const MemberSpec& member : members) {
    const auto [first, fresh] = seen.emplace(value(member), member.name);
    if (fresh || first->first.empty()) continue;
    throw InputError(
        fmt::format("{} and {} have the same {}; {}", first->second, member.name, what, mend));
  }
}

std::size_t count_of(const std::vector<MemberSpec>& members, Role role) {
  return static_cast<std::size_t>(std::ranges::count(members, role, &MemberSpec::role));
}

void check_equals(const JobSpec& job, const Layout& layout) {
  if (job.randomness == Randomness::kPads) {
    throw InputError(fmt::format(
        "{} rests on {}, which no pad can replace; keep the randomness seeded, or for pads use "
        "--scheme shares",
        name_of(job.scheme),
        job.scheme == Scheme::kPair ? "oblivious transfer, and so on computation"
                                    : "hashes and sealed ballots, and so on computation"));
  }
  for (const NodeId holder : layout.holders()) {
    if (layout.submitters().empty() || job.members[holder].key.sealing_key()) continue;
    throw InputError(
        fmt::format("parties submit ballots in this job, and {0}'s key is older than those; make a "
                    "new one with `dofsp keygen {0}`",
                    job.name(holder)));
  }
}

Layout arrange_holders(JobSpec& job) {
  std::vector<MemberSpec>& members = job.members;
  check_distinct(
      members, "party",
      "without replicas a party has one node, because any two of the leader and the holders "
      "together see every set; give one role to another party, or add a helper",
      [](const MemberSpec& member) { return member.party; });
  std::ranges::stable_sort(members, {}, [](const MemberSpec& member) {
    return member.role == Role::kHelper ? 9 : static_cast<int>(member.role);
  });
  const std::size_t helpers = count_of(members, Role::kHelper);
  Layout layout(job.scheme, job.topology, std::vector(members.size() - helpers, 2U),
                static_cast<unsigned>(helpers));
  if (helpers + count_of(members, Role::kHolder) != listening_holders(job.scheme)) {
    throw InputError(
        fmt::format("{} needs exactly {} whose role is holder or helper; change the roles",
                    name_of(job.scheme), job.scheme == Scheme::kPair ? "one node" : "two nodes"));
  }
  if (has_equals(job.scheme)) check_equals(job, layout);
  return layout;
}

Layout arrange_replicas(JobSpec& job) {
  std::vector<std::vector<MemberSpec>> parties;
  std::map<std::string, std::size_t> index;
  for (const MemberSpec& member : job.members) {
    const std::size_t party = index.emplace(member.party, parties.size()).first->second;
    if (party == parties.size()) parties.emplace_back();
    parties[party].push_back(member);
  }
  if (parties.front().size() > 1) {
    throw InputError(parties.front()[1].name +
                     " is a replica of the leader's party, which needs none; remove it");
  }
  std::vector<unsigned> counts;
  for (const std::vector<MemberSpec>& party : parties) {
    if (!counts.empty() && party.size() < 2)
      throw InputError(party.front().party + " has one replica; give it two");
    counts.push_back(static_cast<unsigned>(party.size()));
  }
  Layout layout(job.scheme, job.topology, counts);
  job.members = parties.front();
  std::vector<MemberSpec> spare;
  for (std::size_t party = 1; party < parties.size(); ++party) {
    for (unsigned lane = 0; lane < counts[party]; ++lane) {
      (lane < layout.replicas(party) ? job.members : spare).push_back(parties[party][lane]);
    }
  }
  job.members.insert(job.members.end(), spare.begin(), spare.end());
  return layout;
}

void arrange_question(JobSpec& job) {
  const std::vector<std::string> parties = job.parties();
  job.question.require.clear();
  for (const std::string& name : job.required) {
    const auto party = std::ranges::find(parties, name);
    if (party == parties.end())
      throw InputError(fmt::format("the required {} is not a party; choose from: {}", quote(name),
                                   fmt::join(parties, ", ")));
    job.question.require.push_back(static_cast<std::size_t>(party - parties.begin()));
  }
  job.criteria = Criteria::of(job.question, parties.size());
  check_can_answer(job.scheme, job.criteria);
  if (job.criteria.sums() && job.question.ratings.column.empty())
    throw InputError("a total needs the name of the sets' column of ratings; give it");
  if (job.criteria.in(Operation::kCount) != job.criteria && !job.allows(Operation::kSolve))
    throw InputError(
        "--top, --most and totals are for solve, which the job does not allow; allow it, or drop "
        "them");
  if (job.version == 1 && !job.is_as_first_released())
    throw InputError(
        "a version 1 job has only what dofsp 0.1 had; upgrade every node, and make it version 2");
  if (job.min_answers == 0) return;
  if (!has_gates(job.scheme))
    throw InputError(
        "a run with replicas needs every party; for --min-answers, use --scheme pair, trio or "
        "shares");
  const std::size_t least = std::max<std::size_t>(2, job.question.quorum);
  if (job.min_answers < least || job.min_answers > parties.size()) {
    throw InputError(
        fmt::format("a run cannot go ahead with {} of {} answers{}; {}", job.min_answers,
                    parties.size(), least > 2 ? " under this quorum" : "",
                    least == parties.size()
                        ? "drop --min-answers"
                        : fmt::format("give --min-answers from {} to {}", least, parties.size())));
  }
}

Digest question_digest(const JobSpec& job) {
  const Criteria& criteria = job.criteria;
  Hasher hasher("dofsp job question");
  hasher.add(criteria.top).add(criteria.quorum).add(static_cast<std::uint64_t>(criteria.prefer));
  hasher.add(job.question.ratings.column).add(criteria.scale.text());
  for (const std::size_t party : criteria.required) hasher.add(party);
  return hasher.finish();
}

Digest roster_digest(const std::vector<MemberSpec>& members) {
  Hasher hasher("dofsp job nodes");
  for (const MemberSpec& member : members) {
    hasher.add(member.name)
        .add(member.party)
        .add(static_cast<std::uint64_t>(member.role))
        .add(member.key.text());
  }
  return hasher.finish();
}

const MemberSpec* holder_with_old_key(const JobSpec& job) {
  const auto found = std::ranges::find_if(job.members, [&](const MemberSpec& member) {
    const bool holds = member.listens() || (member.role == Role::kLeader && has_equals(job.scheme));
    return holds && !member.key.sealing_key();
  });
  return found == job.members.end() ? nullptr : &*found;
}

}  // namespace

bool takes_ballots(const JobSpec& job) {
  return has_gates(job.scheme) && holder_with_old_key(job) == nullptr;
}

void check_takes_ballots(const JobSpec& job) {
  if (!has_gates(job.scheme))
    throw InputError(
        "a job with replicas has no ballots; for them, make one with --scheme pair, trio or "
        "shares");
  if (const MemberSpec* holder = holder_with_old_key(job)) {
    throw InputError(
        fmt::format("{}'s key is older than ballots; submit without --out, or make the job again "
                    "with a new key from `dofsp keygen`",
                    holder->name));
  }
}

void check_caption(const std::string& text) {
  if (trim(text).empty() || text.size() > 200 || first_invalid_utf8(text) != text.npos ||
      printable(text) != text) {
    throw InputError(quote(text) +
                     " cannot be shown to people; give one line of UTF-8, of 1 to 200 bytes");
  }
}

void check_address(const std::string& address) {
  static const std::regex pattern(R"(([A-Za-z0-9_.-]+|\[[0-9A-Fa-f:.]+\]):(\d{1,5}))");
  std::smatch parts;
  if (address.size() > 300 || !std::regex_match(address, parts, pattern) ||
      std::stoi(parts[2]) == 0 || std::stoi(parts[2]) > 65535 || parts[1] == "unix" ||
      parts[1] == "unix-abstract") {
    throw InputError(quote(address) +
                     " is not an address; write host:port, with a port from 1 to 65535");
  }
}

Layout JobSpec::arrange() {
  for (const MemberSpec& member : members) {
    const bool of_shares = member.role != Role::kReplica;
    if (member.role != Role::kLeader && of_shares != has_gates(scheme)) {
      throw InputError(fmt::format(
          "{} is a {}, which the {} scheme does not have; change its role or the scheme",
          member.name, kRoleNames.at(static_cast<std::size_t>(member.role)), name_of(scheme)));
    }
    if (member.listens() && member.address.empty())
      throw InputError(member.name + " listens, so it needs an address; give host:port" +
                       (member.role == Role::kHolder
                            ? ", or list the parties that only submit after the holders"
                            : ""));
  }
  if (count_of(members, Role::kLeader) != 1)
    throw InputError("a job needs exactly one leader; change the roles");
  check_distinct(members, "name", "rename one",
                 [](const MemberSpec& member) { return fold_case(member.name); });
  check_distinct(members, "full name", "add something that tells them apart",
                 [](const MemberSpec& member) { return fold_case(member.shown()); });
  check_distinct(members, "key", "make a key for each node",
                 [](const MemberSpec& member) { return member.key.text(); });
  check_distinct(members, "address", "give each its own",
                 [](const MemberSpec& member) { return member.address; });
  std::stable_partition(members.begin(), members.end(),
                        [](const MemberSpec& member) { return member.role == Role::kLeader; });
  Layout layout = has_gates(scheme) ? arrange_holders(*this) : arrange_replicas(*this);
  arrange_question(*this);
  roster = roster_digest(members);
  return layout;
}

std::vector<std::string> JobSpec::parties() const {
  std::vector<std::string> names;
  std::set<std::string> seen;
  for (const MemberSpec& member : members) {
    if (member.role != Role::kHelper && seen.insert(member.party).second)
      names.push_back(member.party);
  }
  return names;
}

bool JobSpec::allows(Operation operation) const {
  return std::ranges::count(
             allowed, operation == Operation::kThreshold ? Operation::kIntersect : operation) > 0;
}

std::vector<std::pair<std::string, Digest>> JobSpec::terms() const {
  const auto digest = [](auto value) { return Hasher("dofsp job term").add(value).finish(); };
  std::uint64_t operations = 0;
  for (const Operation operation : allowed) operations |= 1U << static_cast<unsigned>(operation);
  std::vector<std::pair<std::string, Digest>> all = {
      {"id", digest(id)},
      {"scheme", digest(name_of(scheme))},
      {"topology", digest(name_of(topology))},
      {"randomness", digest(static_cast<std::uint64_t>(randomness))},
      {"allow", digest(operations)},
      {"max_runs", digest(max_runs)},
      {"nodes", roster}};
  // These come first, because older programs compare only as many terms as they have.
  if (min_answers > 0) all.insert(all.begin(), {"min_answers", digest(std::uint64_t{min_answers})});
  if (criteria != Criteria()) all.insert(all.begin(), {"question", question_digest(*this)});
  if (version > 1) all.insert(all.begin(), {"version", digest(std::uint64_t{version})});
  return all;
}

std::optional<NodeId> JobSpec::find(const std::string& certificate) const {
  const auto member = std::ranges::find(
      members, certificate,
      [](const MemberSpec& each) -> const std::string& { return each.key.pem(); });
  return member == members.end() ? std::nullopt
                                 : std::optional(static_cast<NodeId>(member - members.begin()));
}

NodeId JobSpec::require(const Certificate& key) const {
  if (const std::optional<NodeId> found = find(key.pem())) return *found;
  throw InputError(
      fmt::format("unknown key: this key, made for {}, is not in the job; use the key that the job "
                  "pins, or have this one's .pub file added to the job, with `dofsp add`",
                  quote(key.name())));
}

}  // namespace dofsp::net
