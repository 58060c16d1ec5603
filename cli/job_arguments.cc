#include "job_arguments.h"

#include "process.h"
#include "values.h"

namespace dofsp::cli {

void JobArguments::add_to(Command& command, bool required) {
  command.arguments.insert(
      command.arguments.end(),
      {{"--job", "FILE", required ? "The job file" : "Run on a network, as this job file says",
        &job, required},
       {"--key", "FILE", "This node's private key", &key, required},
       {"--timeout", "SECONDS", "How long a peer may give no sign of life (default 10)",
        &timeout}});
  if (!required) return;
  command.arguments.push_back(
      {"--catalog", "FILE", "This side's copy of the catalog or model, if not where the job says",
       &catalog});
}

void JobArguments::add_deadline_to(Command& command) {
  command.arguments.push_back(
      {"--deadline", "SECONDS", "Give up on the network after this long", &deadline});
}

LoadedJob JobArguments::load(Console& console) const {
  if (!key) throw InputError("--job needs this node's private key; give --key FILE");
  LoadedJob loaded{net::PrivateKey::read(*key, console.reporter()),
                   net::Job::read(*job, console.reporter(), catalog.value_or(""))};
  static_cast<void>(loaded.member());
  tune_malloc_for_runs();
  return loaded;
}

net::CallOptions JobArguments::call_options(Console& console) const {
  net::CallOptions options{.report = console.reporter()};
  if (timeout) options.timeout = std::chrono::seconds(to_number("--timeout", *timeout, 1, 86400));
  if (deadline)
    options.deadline = std::chrono::seconds(to_number("--deadline", *deadline, 1, 1 << 30));
  options.progress = [&console](std::uint64_t done, std::uint64_t total) {
    console.progress(done, total);
  };
  options.waiting = [&console](const std::string& awaited, std::chrono::milliseconds waited) {
    const std::string line = fmt::format("waiting for {} ({} s)", awaited, waited.count() / 1000);
    if (console.is_terminal()) {
      console.status(line);
    } else if (waited.count() % 30'000 == 2000) {
      console.say(line);
    }
  };
  return options;
}

}  // namespace dofsp::cli
