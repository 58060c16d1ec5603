#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <memory>

#include "job_arguments.h"
#include "result_output.h"
#include "result_printer.h"
#include "shared_arguments.h"
#include "values.h"
#include "watched_file.h"
#include "web/site.h"

namespace dofsp::cli {
namespace {

struct ServeArguments {
  JobArguments job;
  SetArguments sets;
  Value set, state, pads, listen, web, web_cert, web_key;
  bool json = false;
  bool quiet = false;
};

Set read_own_set(const ServeArguments& arguments, const LoadedJob& loaded, const Console& console,
                 const Reporter& report) {
  SetOptions options = arguments.sets.options(report);
  options.quote_items = console.is_terminal();  // Anything else is a log.
  return loaded.read_set(*arguments.set, options);
}

sigset_t block_signals(std::initializer_list<int> numbers) {
  sigset_t signals;
  sigemptyset(&signals);
  for (const int number : numbers) sigaddset(&signals, number);
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  return signals;
}

web::SiteOptions site_options(const ServeArguments& arguments) {
  if (arguments.web_cert.has_value() != arguments.web_key.has_value() ||
      (arguments.web_cert && (!arguments.web || arguments.web_cert->empty())))
    throw InputError("HTTPS takes --web, --web-cert and --web-key together; give all three");
  return {arguments.web.value_or(""), arguments.web_cert.value_or(""),
          arguments.web_key.value_or("")};
}

void reload_certificate(web::Site& site, Console& console) {
  try {
    if (site.reload()) console.log(Severity::kNote, "reloaded the page's certificate");
  } catch (const InputError& error) {
    console.log(Severity::kWarning,
                fmt::format("cannot reload, so the old certificate stays: {}", error.what()));
  }
}

int serve(const ServeArguments& arguments) {
  block_signals({SIGHUP});  // One that comes while the files are read waits its turn.
  Console console(arguments.quiet);
  net::ServerOptions options{.state_folder = arguments.state.value_or(""),
                             .pad_folder = arguments.pads.value_or(""),
                             .listen = arguments.listen.value_or(""),
                             .timeout = arguments.job.call_options(console).timeout};
  web::SiteOptions page = site_options(arguments);
  WatchedFile set_file(arguments.set.value_or(""));
  WatchedFile job_file(*arguments.job.job);
  const LoadedJob loaded = arguments.job.load(console);
  const net::Job& job = loaded.job;
  WatchedFile catalog_file(job.catalog_path());
  std::optional<Set> set;
  if (arguments.set) set = read_own_set(arguments, loaded, console, console.reporter());

  const auto look_at_files = [&] {
    for (WatchedFile* file : {&set_file, &job_file, &catalog_file}) {
      if (!file->has_changed()) continue;
      console.log(
          Severity::kWarning,
          fmt::format("{} has changed, and this node still serves what it read before; {}",
                      file->path(), file == &set_file ? "send it SIGHUP to reload" : "restart it"));
    }
  };
  options.report = [&](Severity severity, const std::string& line) {
    look_at_files();
    console.log(severity, line);
  };

  // Blocked before any thread starts, so that only the loop below sees them.
  const sigset_t signals = block_signals({SIGTERM, SIGINT, SIGHUP});
  std::signal(SIGPIPE, SIG_IGN);

  ResultPrinter printer(console);
  options.on_result = [&](net::Announcement heard) {
    heard.stale.reset();  // It is printed as it comes, and says nothing of later changes.
    printer.add([&, heard = std::move(heard)] {
      print_announcement(job, heard, arguments.json);
      console.log(Severity::kNote, "result: " + describe({heard.operation, heard.threshold},
                                                         job.question(), heard.result));
    });
    printer.flush();
  };
  {
    std::optional<net::Server> server;
    std::optional<web::Site> site;  // It takes its port first, and is the first to go.
    page.report = options.report;
    if (arguments.web) site.emplace(job, page);
    server.emplace(job, loaded.key, std::exchange(set, std::nullopt), options);
    if (site) site->start(*server);
    Console(false).say(fmt::format("listening on {} as {}{}", server->address(),
                                   loaded.member().name,
                                   site ? fmt::format(", with the page at http{}://{}/",
                                                      arguments.web_cert ? "s" : "", page.address)
                                        : ""));
    const timespec second{1, 0};
    for (int received = 0; received != SIGTERM && received != SIGINT;
         received = sigtimedwait(&signals, nullptr, &second)) {
      if (received == SIGHUP && site) reload_certificate(*site, console);
      if (received != SIGHUP || !arguments.set) {
        look_at_files();
        continue;
      }
      try {
        set_file.has_changed();
        if (!set_file.is_regular())
          throw InputError(set_file.path() +
                           ": it is gone, or is a pipe, which can be read only once");
        server->replace_set(read_own_set(arguments, loaded, console, options.report));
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
  const auto arguments = std::make_shared<ServeArguments>();
  ServeArguments& a = *arguments;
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
       {"--web", "HOST:PORT", "Also serve the page on which invited people answer", &a.web},
       {"--web-cert", "FILE", "The page's certificate chain, as PEM. SIGHUP reloads it",
        &a.web_cert},
       {"--web-key", "FILE", "That certificate's private key", &a.web_key},
       {"--json", "", "Print each result as a line of JSON", &a.json},
       {"--quiet", "", "Log nothing about runs", &a.quiet}});
  return command;
}

}  // namespace dofsp::cli
