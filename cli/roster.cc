#include "roster.h"

#include <fmt/format.h>

#include <map>
#include <set>

#include "text/text.h"
#include "text/unicode.h"

namespace dofsp::cli {
namespace {

using net::Role;

struct Place {
  std::string name;
  std::string party;
  Role role;
};

std::vector<Place> places_for(const RosterRequest& request) {
  const std::vector<std::string>& parties = request.parties;
  const std::vector<unsigned> replicas = replicas_for(parties.size(), request.scheme.replicas);
  const Layout layout(request.scheme.scheme, request.scheme.topology, replicas,
                      static_cast<unsigned>(request.helpers.size()));
  std::vector<Place> places = {{parties.front(), parties.front(), Role::kLeader}};
  for (NodeId party = 1; party < parties.size(); ++party) {
    const std::string& name = parties[party];
    if (layout.scheme() == Scheme::kShares) {
      places.push_back({name, name, layout.serves(party) ? Role::kHolder : Role::kSubmitter});
      continue;
    }
    for (unsigned lane = 1; lane <= replicas[party]; ++lane)
      places.push_back({fmt::format("{}-{}", name, lane), name, Role::kReplica});
  }
  for (const std::string& helper : request.helpers) {
    if (helper.find_first_not_of("0123456789") == helper.npos)
      throw InputError("a job's helpers have names; give one, such as --helpers hub");
    places.push_back({helper, helper, Role::kHelper});
  }
  std::set<std::string> seen;
  for (const Place& place : places) {
    net::check_name(place.party);
    net::check_name(place.name);
    if (seen.insert(place.name).second) continue;
    throw InputError(place.party +
                     " is named twice, and one party must not have two roles; name each "
                     "party once, and choose helpers from outside");
  }
  return places;
}

using Given = std::map<std::string, std::pair<net::Certificate, std::string>>;

Given read_given(const std::vector<std::string>& nodes) {
  Given given;
  for (const std::string& node : nodes) {
    const std::size_t equals = node.rfind('=');
    const std::string address = equals == node.npos ? "" : node.substr(equals + 1);
    if (equals != node.npos) net::check_address(address);
    const Text text = read_text(node.substr(0, equals));
    try {
      const net::Certificate key = net::Certificate::parse(text.content);
      if (!given.try_emplace(key.name(), key, address).second)
        throw InputError(quote(key.name()) + " is given twice; drop one");
    } catch (const InputError& error) {
      text.fail(0, error.what());
    }
  }
  return given;
}

}  // namespace

Roster make_roster(const RosterRequest& request) {
  Roster roster;
  Given given = read_given(request.nodes);
  std::uint64_t port = request.base_port;
  for (const Place& place : places_for(request)) {
    if (request.nodes.empty()) {
      roster.identities.push_back(net::Identity::generate(place.name));
      net::MemberSpec member{place.name, place.party, place.role, "",
                             roster.identities.back().public_key()};
      if (member.listens()) member.address = fmt::format("127.0.0.1:{}", port++);
      roster.members.push_back(member);
    } else if (const auto node = given.extract(place.name)) {
      roster.members.push_back(
          {place.name, place.party, place.role, node.mapped().second, node.mapped().first});
    } else {
      throw InputError(fmt::format(
          "there is no public key for {0}; have it run `dofsp keygen {0}`, and add "
          "--node {0}.pub{1}",
          place.name,
          place.role == Role::kLeader || place.role == Role::kSubmitter ? "" : "=HOST:PORT"));
    }
  }
  if (port > 65536) throw InputError("the nodes' ports would pass 65535; lower --base-port");
  if (!given.empty())
    throw InputError(fmt::format("the job has no node named {}; drop its --node, or add its party",
                                 quote(given.begin()->first)));
  return roster;
}

}  // namespace dofsp::cli
