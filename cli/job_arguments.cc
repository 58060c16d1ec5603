#include "job_arguments.h"

#include <utility>

#include "api/access.h"
#include "process.h"
#include "values.h"

namespace dofsp::cli {

namespace fs = std::filesystem;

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

LoadedJob JobArguments::load(Console& console) const {
  if (!key) throw InputError("--job needs this node's private key; give --key FILE");
  const net::Duration patience =
      timeout ? std::chrono::seconds(to_number("--timeout", *timeout, 1, 86400))
              : net::kDefaultTimeout;
  net::JobSpec held = net::read_job(*job);
  if (catalog) held.catalog_file = *catalog;
  net::Identity identity = net::Identity::load(*key);
  if (fs::is_regular_file(*key) &&
      (fs::status(*key).permissions() & fs::perms::others_read) != fs::perms::none) {
    console.report(Severity::kWarning,
                   *key + ": every user can read this private key; run chmod 600 on it");
  }
  const Catalog read = load_catalog(held, console.reporter());
  const RankedItems& items = Access::items(read);
  LoadedJob loaded{
      read, {std::move(held), std::move(identity), items.ranking().levels(), items.digest()}};
  loaded.membership.timeout = patience;
  loaded.membership.key_file = *key;
  tune_malloc_for_runs();
  return loaded;
}

Catalog load_catalog(const net::JobSpec& job, const Reporter& report) {
  if (job.is_model) return Catalog::read_model(job.catalog_file, report);
  CatalogOptions options = job.catalog;
  options.report = report;
  return Catalog::read(job.catalog_file, options);
}

net::WaitRules wait_rules_for(Console& console, const Value& deadline) {
  const auto waiting = [&console](const std::string& node, net::Duration waited) {
    const std::string line = fmt::format("waiting for {} ({} s)", node, waited.count() / 1000);
    if (console.is_terminal()) {
      console.status(line);
    } else if (waited.count() % 30'000 == 2000) {
      console.say(line);
    }
  };
  net::WaitRules rules{waiting, [&console](std::uint64_t done, std::uint64_t total) {
                         console.progress(done, total);
                       }};
  if (deadline)
    rules.deadline = std::chrono::steady_clock::now() +
                     std::chrono::seconds(to_number("--deadline", *deadline, 1, 1 << 30));
  return rules;
}

}  // namespace dofsp::cli
