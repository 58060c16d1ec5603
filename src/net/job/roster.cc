#include "net/job/roster.h"

#include <absl/strings/ascii.h>
#include <fmt/format.h>

#include <map>
#include <set>

#include "problem/names.h"
#include "text/unicode.h"

namespace dofsp::net {
namespace {

struct Place {
  std::string name;
  std::string party;
  Role role;
};

std::vector<Place> places_for(const JobOptions& options) {
  const std::vector<std::string>& parties = options.parties;
  const std::vector<unsigned> replicas =
      replicas_for(parties.size() + options.invited.size(), options.replicas);
  const Layout layout(options.scheme, options.topology, replicas,
                      static_cast<unsigned>(options.helpers.size()));
  if (!options.invited.empty() && !has_gates(options.scheme))
    throw InputError(
        "invited people have no replicas; give --scheme pair, trio or shares, or no scheme");
  if (!options.invited.empty() &&
      (parties.empty() || layout.serves(static_cast<NodeId>(parties.size())))) {
    throw InputError(fmt::format(
        "invited people run no node, and {} needs {}; name that many in --parties, or some of them "
        "in --helpers",
        name_of(options.scheme), 1 + listening_holders(options.scheme)));
  }
  std::vector<Place> places = {{parties.front(), parties.front(), Role::kLeader}};
  for (NodeId party = 1; party < parties.size(); ++party) {
    const std::string& name = parties[party];
    if (has_gates(layout.scheme())) {
      places.push_back({name, name, layout.serves(party) ? Role::kHolder : Role::kSubmitter});
      continue;
    }
    for (unsigned lane = 1; lane <= replicas[party]; ++lane)
      places.push_back({fmt::format("{}-{}", name, lane), name, Role::kReplica});
  }
  for (const std::string& helper : options.helpers) {
    if (helper.find_first_not_of("0123456789") == helper.npos)
      throw InputError("a job's helpers have names; give one, such as --helpers hub");
    places.push_back({helper, helper, Role::kHelper});
  }
  std::set<std::string> seen;
  for (const Place& place : places) {
    check_name(place.party);
    check_name(place.name);
    if (seen.insert(place.name).second) continue;
    throw InputError(place.party +
                     " is named twice, and one party must not have two roles; name each party "
                     "once, and choose helpers from outside");
  }
  return places;
}

// The node's name for a person: "Zoë O'Neil" gives zoe-o-neil.
std::string plain_name(const std::string& person) {
  std::string name;
  for (const char c : fold_accents(person)) {
    if (absl::ascii_isalnum(static_cast<unsigned char>(c))) {
      name += c;
    } else if (!name.empty() && name.back() != '-') {
      name += '-';
    }
  }
  name.resize(std::min<std::size_t>(name.size(), 50));
  if (name.ends_with('-')) name.pop_back();
  return name.empty() ? "guest" : name;
}

}  // namespace

void add_invited(const std::vector<std::string>& people, Roster& roster) {
  std::set<std::string> names, shown;
  for (const MemberSpec& member : roster.members) {
    names.insert(fold_case(member.name));
    shown.insert(fold_case(member.shown()));
  }
  for (const std::string& person : people) {
    check_caption(person);
    if (!shown.insert(fold_case(person)).second)
      throw InputError(quote(person) +
                       " is named twice; name each person once, and tell namesakes apart");
    std::string name = plain_name(person);
    for (unsigned number = 2; !names.insert(name).second; ++number)
      name = fmt::format("{}-{}", plain_name(person), number);
    const Identity& key = roster.invited.emplace_back(Identity::generate(name));
    roster.members.push_back(
        {name, name, Role::kSubmitter, "", key.public_key(), person == name ? "" : person});
  }
}

Roster make_roster(const JobOptions& options, const std::vector<GivenNode>& nodes) {
  std::map<std::string, GivenNode> given;
  for (const GivenNode& node : nodes) {
    if (!node.address.empty()) check_address(node.address);
    if (!given.try_emplace(node.key.name(), node).second)
      throw InputError(quote(node.key.name()) + " is given twice; drop one");
  }
  Roster roster;
  std::uint64_t port = options.base_port;
  for (const Place& place : places_for(options)) {
    if (nodes.empty()) {
      roster.identities.push_back(Identity::generate(place.name));
      MemberSpec member{place.name, place.party, place.role, "",
                        roster.identities.back().public_key()};
      if (member.listens()) member.address = fmt::format("127.0.0.1:{}", port++);
      roster.members.push_back(member);
    } else if (const auto node = given.extract(place.name)) {
      roster.members.push_back(
          {place.name, place.party, place.role, node.mapped().address, node.mapped().key});
    } else {
      throw InputError(
          fmt::format("there is no public key for {0}; have it run `dofsp keygen {0}`, and add "
                      "--node {0}.pub{1}",
                      place.name, listens(place.role) ? "=HOST:PORT" : ""));
    }
  }
  if (nodes.empty() && options.base_port == 0)
    throw InputError("the first port cannot be 0; give one from 1 up");
  if (port > 65536) throw InputError("the nodes' ports would pass 65535; lower --base-port");
  if (!given.empty())
    throw InputError(fmt::format("the job has no node named {}; drop its --node, or add its party",
                                 quote(given.begin()->first)));
  add_invited(options.invited, roster);
  return roster;
}

}  // namespace dofsp::net
