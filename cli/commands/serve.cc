#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <memory>

#include "api/access.h"
#include "job_arguments.h"
#include "net/run/serve/listening_node.h"
#include "result_output.h"
#include "result_printer.h"
#include "shared_arguments.h"
#include "values.h"
#include "watched_file.h"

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
                                const Console& console, const Reporter& report) {
  const net::MemberSpec& member = loaded.membership.member();
  if (!member.listens()) {
    throw InputError(
        fmt::format("wrong role: {} does not listen in this job; with this key, run `dofsp {}`",
                    member.name, member.role == net::Role::kLeader ? "solve" : "submit"));
  }
  if (member.role == net::Role::kHelper) {
    if (arguments.set)
      throw InputError(member.name + " is a helper, which has no set; leave the file out");
    return std::nullopt;
  }
  if (!arguments.set)
    throw InputError(fmt::format("{} serves {}'s set; give its file", member.name, member.party));
  SetOptions options = arguments.sets.options(report);
  options.quote_items = console.is_terminal();  // Anything else is a log.
  return loaded.catalog.read_set(*arguments.set, options);
}

sigset_t block_signals(std::initializer_list<int> numbers) {
  sigset_t signals;
  sigemptyset(&signals);
  for (const int number : numbers) sigaddset(&signals, number);
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  return signals;
}

std::shared_ptr<const BitVector> bits_of(const std::optional<Set>& set) {
  if (!set) return nullptr;
  const auto owner = std::make_shared<Set>(*set);
  return {owner, &Access::bits(*owner)};
}

int serve(const Arguments& arguments) {
  block_signals({SIGHUP});  // One that comes while the files are read waits its turn.
  Console console(arguments.quiet);
  if (arguments.listen) net::check_address(*arguments.listen);
  WatchedFile set_file(arguments.set.value_or(""));
  WatchedFile job_file(*arguments.job.job);
  const LoadedJob loaded = arguments.job.load(console);
  const net::Membership& membership = loaded.membership;
  WatchedFile catalog_file(membership.job.catalog_file);
  const std::string& name = membership.member().name;
  auto set = bits_of(read_own_set(arguments, loaded, console, console.reporter()));
  if (membership.self >= membership.layout.nodes())
    console.report(Severity::kWarning, name + " is spare: the job's scheme does not use it");
  for (const std::string& caution : membership.cautions({membership.job.allowed.front()}))
    console.report(Severity::kWarning, caution);

  const net::fs::path beside_key = net::fs::path(*arguments.job.key).parent_path();
  net::ServiceOptions options{
      net::fs::path(arguments.state.value_or(beside_key)) / (name + ".state"),
      arguments.pads.value_or(beside_key / (name + ".pads")), arguments.listen.value_or("")};
  const auto look_at_files = [&] {
    for (WatchedFile* file : {&set_file, &job_file, &catalog_file}) {
      if (!file->has_changed()) continue;
      console.log(
          Severity::kWarning,
          fmt::format("{} has changed, and this node still serves what it read before; {}",
                      file->path(), file == &set_file ? "send it SIGHUP to reload" : "restart it"));
    }
  };
  options.log = [&](Severity severity, const std::string& line) {
    look_at_files();
    console.log(severity, line);
  };

  // Blocked before any thread starts, so that only the loop below sees them.
  const sigset_t signals = block_signals({SIGTERM, SIGINT, SIGHUP});
  std::signal(SIGPIPE, SIG_IGN);

  ResultPrinter printer(console);
  options.announced = [&](const Request& request, const Outcome& outcome) {
    const auto now = std::chrono::floor<std::chrono::seconds>(std::chrono::system_clock::now());
    printer.add([&, request, outcome, now] {
      const Result result = to_result(Access::items(loaded.catalog), outcome, {});
      print_result(loaded.catalog, request, result,
                   {.scheme = membership.job.scheme, .json = arguments.json, .announced = now});
      console.log(Severity::kNote, "result: " + describe(request, result));
    });
    printer.flush();
  };
  {
    net::ListeningNode server(membership, std::move(set), options);
    Console(false).say(fmt::format("listening on {} as {}", server.address(), name));
    const timespec second{1, 0};
    for (int received = 0; received != SIGTERM && received != SIGINT;
         received = sigtimedwait(&signals, nullptr, &second)) {
      if (received != SIGHUP || !arguments.set) {
        look_at_files();
        continue;
      }
      try {
        set_file.has_changed();
        if (!set_file.is_regular())
          throw InputError(set_file.path() +
                           ": it is gone, or is a pipe, which can be read only once");
        server.replace_set(bits_of(read_own_set(arguments, loaded, console, options.log)));
        console.log(Severity::kNote, "reloaded " + set_file.path());
      } catch (const std::exception& error) {
        console.log(Severity::kWarning,
                    fmt::format("cannot reload, so the old set stays: {}", error.what()));
      }
    }
  }
  console.log(Severity::kNote, "stopped");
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
                  "Run a replica or a holder, until SIGTERM; SIGHUP reloads its set",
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
