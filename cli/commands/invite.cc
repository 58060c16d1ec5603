#include <fmt/format.h>

#include <filesystem>
#include <memory>

#include "job_arguments.h"

namespace dofsp::cli {
namespace {

struct InviteArguments {
  Value job, key, keys, url, catalog;
};

std::vector<net::PrivateKey> submitters_keys(const net::Job& job, const std::string& folder,
                                             const Reporter& report) {
  std::vector<net::PrivateKey> keys;
  for (const net::Member& member : job.members()) {
    const auto path = std::filesystem::path(folder) / (member.name + ".key");
    if (member.role != net::Role::kSubmitter || !std::filesystem::exists(path)) continue;
    const net::PrivateKey key = net::PrivateKey::read(path, report);
    if (key.public_key().text() == member.key.text()) {
      keys.push_back(key);
    } else {
      report(Severity::kWarning, fmt::format("{} is not the job's key for {}, who is left out",
                                             path.string(), member.name));
    }
  }
  if (keys.empty())
    throw InputError(folder +
                     " has no key of this job's submitters; give the folder `keys` that init made");
  return keys;
}

int invite(const InviteArguments& a) {
  if (a.key.has_value() == a.keys.has_value())
    throw InputError("a link comes from a submitter's key; give one of --key FILE and --keys DIR");
  Console console(false);
  const Reporter report = console.reporter();
  const net::Job job = net::Job::read(*a.job, report, a.catalog.value_or(""));
  print(a.key ? job.link(net::PrivateKey::read(*a.key, report), *a.url) + "\n"
              : job.link_table(submitters_keys(job, *a.keys, report), *a.url));
  console.say(
      "send a link to its person alone: the first browser to answer from it takes their place");
  return kExitResult;
}

}  // namespace

Command invite_command() {
  const auto arguments = std::make_shared<InviteArguments>();
  InviteArguments& a = *arguments;
  return {
      "invite",
      "Print a submitter's one-time link, for answering in a browser",
      "dofsp invite --job job.toml --key dave.key --url https://vote.example",
      {{"--job", "FILE", "The job file", &a.job, true},
       {"--key", "FILE", "The submitter's private key", &a.key},
       {"--keys", "DIR", "Print a table, for every submitter whose key is in this folder", &a.keys},
       {"--url", "URL", "Where people reach the page of `serve --web`", &a.url, true},
       {"--catalog", "FILE", "This side's copy of the catalog or model, if not where the job says",
        &a.catalog}},
      [arguments] { return invite(*arguments); }};
}

}  // namespace dofsp::cli
