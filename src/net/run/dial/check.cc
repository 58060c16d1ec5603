#include "net/run/dial/check.h"

#include <algorithm>
#include <future>

#include "net/run/dial/handshake.h"
#include "net/run/dial/roll_call.h"
#include "net/transport/port.h"

namespace dofsp::net {
namespace {

Frame check_hello_of(const Membership& membership) {
  return make_hello(membership, wire::Hello::CHECK, new_run_id(), {membership.job.allowed.front()});
}

}  // namespace

std::vector<NodeCheck> check_nodes(const Membership& membership, const WaitRules& rules,
                                   const Reporter& report) {
  const std::vector<NodeId> nodes = servers_of(membership.layout);
  check_descriptors(nodes.size());
  std::map<NodeId, std::future<wire::Welcome>> pending;
  for (const NodeId node : nodes) {
    pending[node] = std::async(std::launch::async, [&membership, &rules, node] {
      Session session(membership, {node}, {.deadline = rules.deadline, .stop = rules.stop});
      return greet(session, check_hello_of(membership)).at(node);
    });
  }
  std::vector<NodeCheck> checks;
  Welcomes welcomes;
  for (auto& [node, answer] : pending) {
    NodeCheck& check = checks.emplace_back(NodeCheck{node});
    try {
      const wire::Welcome& welcome = welcomes.emplace(node, answer.get()).first->second;
      check.runs_left = welcome.runs_left();
      for (const wire::PadSlot& pad : welcome.pads())
        check.runs_left =
            std::min(check.runs_left, pad.slots() - std::min(pad.slots(), pad.slot()));
    } catch (const PeerError& error) {
      check.problem = error.what();
    }
  }
  if (const auto warning = compare_run_counts(membership, welcomes))
    tell(report, Severity::kWarning, *warning);
  return checks;
}

std::vector<std::size_t> rehearse(const Membership& membership, const WaitRules& rules) {
  Frame hello = check_hello_of(membership);
  hello.mutable_hello()->set_rehearsal(true);
  const Plan plan = membership.plan(request_in(hello.hello()));
  std::vector<std::size_t> absent;
  with_ballots_in_step(membership, rules, [&] {
    hello.mutable_hello()->set_run(new_run_id());
    Session session(membership, servers_of(membership.layout), rules);
    Welcomes welcomes = greet(session, hello);
    absent = absent_from(membership, welcomes);
    if (has_equals(membership.job.scheme))
      open_leaders_parts(membership, membership.plan(plan.request, absent),
                         welcomes.begin()->second);
    broker(membership, plan, session, welcomes);
  });
  return absent;
}

}  // namespace dofsp::net
