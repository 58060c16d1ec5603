#include <fmt/chrono.h>
#include <fmt/format.h>

#include <memory>

#include "api/access.h"
#include "job_arguments.h"
#include "net/submitter.h"
#include "result_output.h"
#include "shared_arguments.h"

// The two commands of a party that is offline during runs.
namespace dofsp::cli {
namespace {

struct Arguments {
  JobArguments job;
  SetArguments sets;
  Value set;
  bool json = false;
  bool quiet = false;

  void add_to(Command& command) {
    job.add_to(command, true);
    command.arguments.push_back({"--quiet", "", "Print no summary", &quiet});
  }

  [[nodiscard]] LoadedJob load(Console& console) const {
    LoadedJob loaded = job.load(console);
    const net::Member& member = loaded.site.member();
    if (member.post == net::Post::kSubmitter) return loaded;
    throw InputError(
        fmt::format("wrong role: {} is not a submitter in this job; with this key, run `dofsp {}`",
                    member.name, member.listens() ? "serve" : "solve"));
  }
};

int submit(const Arguments& arguments) {
  Console console(arguments.quiet);
  const LoadedJob loaded = arguments.load(console);
  const net::Site& site = loaded.site;
  const Set set =
      loaded.catalog.read_set(*arguments.set, arguments.sets.options(console.reporter()));
  const std::uint64_t bytes = net::submit(site, Access::bits(set), watch_on(console));
  const auto [first, second] = site.layout.holders();
  console.say(fmt::format(
      "submitted to {} and {} ({}); after a run, `dofsp result` gives the answer",
      site.job.name(first), site.job.name(second), human_bytes(static_cast<double>(bytes))));
  return kExitResult;
}

int result(const Arguments& arguments) {
  Console console(arguments.quiet);
  const LoadedJob loaded = arguments.load(console);
  const net::PastResult past = net::fetch_result(loaded.site);
  const Result found = to_result(Access::domain(loaded.catalog), past.outcome, {});
  print_result(loaded.catalog, past.request, found,
               {.scheme = Scheme::kShares, .json = arguments.json, .announced = past.time});
  console.say(fmt::format("{} (from the run at {:%F %T} UTC)", describe(past.request, found),
                          fmt::gmtime(past.time.time_since_epoch().count())));
  return exit_code(found);
}

}  // namespace

Command submit_command() {
  const auto arguments = std::make_shared<Arguments>();
  Command command{"submit",
                  "Under shares, hand in this party's set as two shares, and go offline",
                  "dofsp submit --job job.toml --key dave.key dave.txt",
                  {{"SET", "FILE", "This party's set", &arguments->set, true}},
                  [arguments] { return submit(*arguments); }};
  arguments->add_to(command);
  arguments->sets.add_to(command);
  return command;
}

Command result_command() {
  const auto arguments = std::make_shared<Arguments>();
  Command command{"result",
                  "As a party that submitted, fetch the latest run's result",
                  "dofsp result --job job.toml --key dave.key",
                  {},
                  [arguments] { return result(*arguments); }};
  arguments->add_to(command);
  command.arguments.push_back({"--json", "", "Print one JSON object", &arguments->json});
  return command;
}

}  // namespace dofsp::cli
