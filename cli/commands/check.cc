#include <fmt/format.h>

#include <memory>

#include "job_arguments.h"
#include "json_output.h"

namespace dofsp::cli {
namespace {

struct CheckArguments {
  JobArguments job;
  bool json = false;
};

Json health_json(const net::Health& health, const std::vector<std::string>& warnings) {
  Json json =
      health.problem.empty() ? Json{{"status", "ok"}} : error_json(health.problem, kExitPeer);
  for (const auto& [member, problem, runs_left] : health.nodes) {
    Json node = {{"name", member.name},
                 {"address", member.address},
                 {"fingerprint", member.key.fingerprint()},
                 {"ok", problem.empty()}};
    node[problem.empty() ? "runs_left" : "error"] =
        problem.empty() ? Json(runs_left) : Json(problem);
    json["nodes"].push_back(node);
  }
  json["warnings"] = warnings;
  return json;
}

int check(const CheckArguments& arguments) {
  Console console(false);
  net::CallOptions options = arguments.job.call_options(console);
  std::vector<std::string> warnings;
  options.report = [&](Severity severity, const std::string& message) {
    console.report(severity, message);
    if (severity == Severity::kWarning) warnings.push_back(message);
  };
  const LoadedJob loaded = arguments.job.load(console);
  const net::Health health = loaded.client().check(options);
  console.clear_status();
  if (const net::Member& leader = loaded.job.members().front(); !arguments.json)
    console.say(fmt::format("{} leads, with key {}", leader.name, leader.key.fingerprint()));
  bool shown = false;
  for (const auto& [member, problem, runs_left] : health.nodes) {
    if (!problem.empty()) {
      print_error(problem);
      shown = true;
    } else if (!arguments.json) {
      print(fmt::format("{}: ok at {}, key {}, {} left\n", member.name, member.address,
                        member.key.fingerprint(), counted(runs_left, "run")));
    }
  }
  if (arguments.json) print(json_text(health_json(health, warnings)) + "\n");
  if (health.problem.empty()) {
    console.say(
        "every node is reachable, authentic, on this job and catalog, and its files are sound");
    return kExitResult;
  }
  if (!shown) print_error(health.problem);
  return kExitPeer;
}

}  // namespace

Command check_command() {
  const auto arguments = std::make_shared<CheckArguments>();
  Command command{"check",
                  "See that every node is reachable, authentic and on the same job; uses no run",
                  "dofsp check --job job.toml --key alice.key",
                  {},
                  [arguments] { return check(*arguments); }};
  arguments->job.add_to(command, true);
  arguments->job.add_deadline_to(command);
  command.arguments.push_back({"--json", "", "Print one JSON object", &arguments->json});
  return command;
}

}  // namespace dofsp::cli
