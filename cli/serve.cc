#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <memory>

#include "api/access.h"
#include "job_arguments.h"
#include "net/server.h"
#include "protocol/scheme.h"
#include "result_output.h"
#include "result_printer.h"
#include "shared_arguments.h"
#include "values.h"

namespace dofsp::cli {
namespace {

struct Arguments {
  JobArguments job;
  SetArguments sets;
  Value set, state, pads, listen;
  bool json = false;
  bool quiet = false;
};

std::optional<Set> read_own_set(const Arguments& arguments, const LoadedJob& loaded,
                                Console& console) {
  const net::Member& member = loaded.site.member();
  if (!member.listens()) {
    throw InputError(
        fmt::format("wrong role: {} does not listen in this job; with this key, run `dofsp {}`",
                    member.name, member.post == net::Post::kLeading ? "solve" : "submit"));
  }
  if (member.post == net::Post::kHelper) {
    if (arguments.set)
      throw InputError(member.name + " is a helper, which has no set; leave the file out");
    return std::nullopt;
  }
  if (!arguments.set)
    throw InputError(fmt::format("{} serves {}'s set; give its file", member.name, member.party));
  SetOptions options = arguments.sets.options(console.reporter());
  options.quote_items = console.is_terminal();  // Anything else is a log.
  return loaded.catalog.read_set(*arguments.set, options);
}

int serve(const Arguments& arguments) {
  Console console(arguments.quiet);
  if (arguments.listen) net::check_address(*arguments.listen);
  const LoadedJob loaded = arguments.job.load(console);
  const net::Site& site = loaded.site;
  const std::string& name = site.member().name;
  const std::optional<Set> set = read_own_set(arguments, loaded, console);
  if (site.self >= site.layout.nodes())
    console.report(Severity::kWarning, name + " is spare: the job's scheme does not use it");
  for (const std::string& caution : cautions(site.plan({site.job.allowed.front()}), true))
    console.report(Severity::kWarning, caution);

  const net::fs::path beside_key = net::fs::path(*arguments.job.key).parent_path();
  net::ServerOptions options{
      net::fs::path(arguments.state.value_or(beside_key)) / (name + ".state"),
      arguments.pads.value_or(beside_key / (name + ".pads")), arguments.listen.value_or("")};
  options.log = [&](const std::string& line) { console.say(line); };

  // Blocked before any thread starts, so that only sigwait sees them.
  sigset_t stops;
  sigemptyset(&stops);
  sigaddset(&stops, SIGTERM);
  sigaddset(&stops, SIGINT);
  pthread_sigmask(SIG_BLOCK, &stops, nullptr);
  std::signal(SIGPIPE, SIG_IGN);

  ResultPrinter printer(console);
  options.announced = [&](const Request& request, const Outcome& outcome) {
    const auto now = std::chrono::floor<std::chrono::seconds>(std::chrono::system_clock::now());
    printer.add([&, request, outcome, now] {
      const Result result = to_result(Access::domain(loaded.catalog), outcome, {});
      print_result(loaded.catalog, request, result,
                   {.scheme = site.job.scheme, .json = arguments.json, .announced = now});
      console.say("result: " + describe(request, result));
    });
    printer.flush();
  };
  {
    const net::Server server(site, set ? &Access::bits(*set) : nullptr, options);
    Console(false).say(fmt::format("listening on {} as {}", server.address(), name));
    int received = 0;
    sigwait(&stops, &received);
  }
  console.say("stopped");
  if (!printer.flush()) {
    console.report(Severity::kWarning, "standard output is blocked, so results were lost");
    std::_Exit(kExitResult);
  }
  return kExitResult;
}

}  // namespace

Command serve_command() {
  const auto arguments = std::make_shared<Arguments>();
  Arguments& a = *arguments;
  Command command{"serve",
                  "Run a replica or a holder, until SIGTERM",
                  "dofsp serve --job job.toml --key bob-1.key bob.txt",
                  {{"SET", "FILE", "This party's set. A helper has none", &a.set}},
                  [arguments] { return serve(*arguments); }};
  a.job.add_to(command, true);
  a.sets.add_to(command);
  command.arguments.insert(
      command.arguments.end(),
      {{"--state", "DIR", "Where to keep NODE.state (default: beside the key)", &a.state},
       {"--pads", "DIR", "This node's pad files (default: NODE.pads beside the key)", &a.pads},
       {"--listen", "HOST:PORT", "The address to bind, if not the job's", &a.listen},
       {"--json", "", "Print each result as a line of JSON", &a.json},
       {"--quiet", "", "Log nothing about runs", &a.quiet}});
  return command;
}

}  // namespace dofsp::cli
