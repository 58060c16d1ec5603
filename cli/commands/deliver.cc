#include <fmt/format.h>

#include <algorithm>
#include <memory>

#include "job_arguments.h"
#include "text/text.h"

namespace dofsp::cli {
namespace {

struct DeliverArguments {
  JobArguments job;
  std::vector<std::string> paths;
  bool quiet = false;
};

int deliver(const DeliverArguments& arguments) {
  Console console(arguments.quiet);
  const net::CallOptions options = arguments.job.call_options(console);
  const LoadedJob loaded = arguments.job.load(console);
  std::vector<std::string> ballots;
  for (const std::string& path : arguments.paths) ballots.push_back(read_binary(path).content);
  const std::vector<net::Delivery> deliveries = loaded.client().deliver(ballots, options);
  console.clear_status();
  int code = kExitResult;
  for (std::size_t i = 0; i < deliveries.size(); ++i) {
    const auto& [receipt, problem] = deliveries[i];
    if (problem.empty()) {
      console.say(fmt::format("{}: delivered {}'s ballot {}, of {}", arguments.paths[i],
                              receipt.party, receipt.id, utc_text(receipt.time)));
    } else {
      print_error(fmt::format("{}: {}", arguments.paths[i], problem));
      code = std::max(code, receipt.id.empty() ? kExitUsage : kExitPeer);
    }
  }
  return code;
}

}  // namespace

Command deliver_command() {
  const auto arguments = std::make_shared<DeliverArguments>();
  Command command{"deliver",
                  "As any member of a job, carry other parties' ballots to a holder",
                  "dofsp deliver --job job.toml --key alice.key dave.ballot erin.ballot",
                  {{"BALLOT", "FILE", "From `dofsp submit --out`", &arguments->paths, true}},
                  [arguments] { return deliver(*arguments); }};
  arguments->job.add_to(command, true);
  arguments->job.add_deadline_to(command);
  command.arguments.push_back(
      {"--quiet", "", "Print no summary; warnings stay", &arguments->quiet});
  return command;
}

}  // namespace dofsp::cli
