#include <fmt/format.h>

#include <memory>

#include "job_arguments.h"
#include "result_output.h"
#include "shared_arguments.h"
#include "values.h"

namespace dofsp::cli {
namespace {

struct ResultArguments {
  JobArguments job;
  SetArguments sets;
  Value set, operation;
  bool wait = false;
  bool json = false;
  bool quiet = false;
};

int result(const ResultArguments& arguments) {
  Console console(arguments.quiet);
  const net::CallOptions options = arguments.job.call_options(console);
  net::ResultQuery query{.wait = arguments.wait};
  if (arguments.operation)
    query.operation = to_choice<Operation>("--operation", arguments.operation, kOperationNames);
  const LoadedJob loaded = arguments.job.load(console);
  if (arguments.set)
    query.set = loaded.read_set(*arguments.set, arguments.sets.options(console.reporter()));
  const net::Announcement heard = loaded.client().result(query, options);
  console.clear_status();
  print_announcement(loaded.job, heard, arguments.json);
  console.say(
      fmt::format("{} (from the {} at {})",
                  describe({heard.operation, heard.threshold}, loaded.job.question(), heard.result),
                  name_of(heard.operation), utc_text(heard.time)));
  for (const Receipt& each : heard.result.counted) {
    if (each.party == loaded.member().name)
      console.say(fmt::format(
          "it counted {}'s answer {}{}", each.party, each.id,
          each.time == std::chrono::sys_seconds() ? "" : ", of " + utc_text(each.time)));
  }
  return exit_code(heard.result);
}

}  // namespace

Command result_command() {
  const auto arguments = std::make_shared<ResultArguments>();
  ResultArguments& a = *arguments;
  Command command{
      "result",
      "As a party that did not lead, fetch the latest run's result",
      "dofsp result --job job.toml --key dave.key",
      {{"SET", "FILE", "This party's set, to check that the result lies in it", &a.set},
       {"--operation", "solve|intersect|count",
        "The latest run of this operation (default: of any)", &a.operation},
       {"--wait", "", "Wait for a run that counted this party's latest answer", &a.wait},
       {"--json", "", "Print one JSON object", &a.json},
       {"--quiet", "", "Print no summary; warnings stay", &a.quiet}},
      [arguments] { return result(*arguments); }};
  a.job.add_to(command, true);
  a.job.add_deadline_to(command);
  a.sets.add_to(command);
  return command;
}

}  // namespace dofsp::cli
