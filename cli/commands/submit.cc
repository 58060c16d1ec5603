#include <fmt/format.h>
#include <fmt/ranges.h>

#include <memory>

#include "job_arguments.h"
#include "shared_arguments.h"

namespace dofsp::cli {
namespace {

struct SubmitArguments {
  JobArguments job;
  SetArguments sets;
  Value set;
  bool quiet = false;
};

int submit(const SubmitArguments& arguments) {
  Console console(arguments.quiet);
  const net::CallOptions options = arguments.job.call_options(console);
  const LoadedJob loaded = arguments.job.load(console);
  const Set set =
      loaded.job.catalog().read_set(*arguments.set, arguments.sets.options(console.reporter()));
  const std::uint64_t bytes = loaded.client().submit(set, options);
  std::vector<std::string> holders;
  for (const net::Member& member : loaded.job.members()) {
    if (listens(member.role)) holders.push_back(member.name);
  }
  console.say(fmt::format("submitted to {} ({}); after a run, `dofsp result` gives the answer",
                          fmt::join(holders, " and "), human_bytes(static_cast<double>(bytes))));
  return kExitResult;
}

}  // namespace

Command submit_command() {
  const auto arguments = std::make_shared<SubmitArguments>();
  Command command{"submit",
                  "Under shares, hand in this party's set as two shares, and go offline",
                  "dofsp submit --job job.toml --key dave.key dave.txt",
                  {{"SET", "FILE", "This party's set", &arguments->set, true}},
                  [arguments] { return submit(*arguments); }};
  arguments->job.add_to(command, true);
  arguments->job.add_deadline_to(command);
  arguments->sets.add_to(command);
  command.arguments.push_back(
      {"--quiet", "", "Print no summary; warnings stay", &arguments->quiet});
  return command;
}

}  // namespace dofsp::cli
