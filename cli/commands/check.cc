#include <fmt/format.h>

#include <memory>

#include "job_arguments.h"
#include "net/run/dial/leader.h"
#include "text/unicode.h"

namespace dofsp::cli {
namespace {

int check(const JobArguments& arguments) {
  Console console(false);
  const LoadedJob loaded = arguments.load(console);
  const net::Membership& membership = loaded.membership;
  for (const std::string& caution : membership.cautions({membership.job.allowed.front()}))
    console.report(Severity::kWarning, caution);
  bool sound = true;
  for (const net::NodeCheck& node : net::check_nodes(membership, console.reporter())) {
    const net::MemberSpec& member = membership.job.members[node.node];
    if (node.problem) {
      print_error(*node.problem);
      sound = false;
      continue;
    }
    print(fmt::format("{}: ok at {}, key {}, {} left\n", member.name, member.address,
                      member.key.fingerprint(), counted(node.runs_left, "run")));
    if (node.runs_left == 0)
      console.report(Severity::kWarning, member.name + " has spent its run limit or its pads");
  }
  if (!sound) return kExitPeer;
  if (membership.self == kLeader) net::rehearse(membership);
  console.say(
      "every node is reachable, authentic, on this job and catalog, and its files are sound");
  return kExitResult;
}

}  // namespace

Command check_command() {
  const auto arguments = std::make_shared<JobArguments>();
  Command command{"check",
                  "See that every node is reachable, authentic and on the same job; uses no run",
                  "dofsp check --job job.toml --key alice.key",
                  {},
                  [arguments] { return check(*arguments); }};
  arguments->add_to(command, true);
  return command;
}

}  // namespace dofsp::cli
