#include <algorithm>
#include <memory>

#include "console.h"
#include "input/catalog/catalogs.h"
#include "pads.h"
#include "protocol/scheme.h"
#include "random/sources.h"
#include "roster.h"
#include "shared_arguments.h"
#include "values.h"

namespace dofsp::cli {
namespace {

namespace fs = std::filesystem;

struct Arguments {
  Value folder, parties, helpers, base_port, allow, max_runs, randomness, job_version;
  std::vector<std::string> nodes;
  CatalogArguments catalog;
  SchemeArguments scheme;
};

std::string for_shell(const fs::path& path) {
  std::string text = printable(path.string());
  const bool plain = std::ranges::all_of(text, [](unsigned char c) {
    return std::isalnum(c) != 0 ||
           std::string_view("/._-+").find(static_cast<char>(c)) != std::string_view::npos;
  });
  if (plain) return text;
  std::string quoted = "'";
  for (const char c : text) quoted += c == '\'' ? "'\\''" : std::string(1, c);
  return quoted + "'";
}

std::string commands_for(const net::JobSpec& job, const fs::path& folder, bool loopback) {
  std::string text;
  const auto add = [&](std::string_view verb, const net::MemberSpec& member) {
    const fs::path key = (loopback ? folder / "keys" : fs::path()) / (member.name + ".key");
    text += fmt::format("dofsp {} --job {} --key {}{}{}{}\n", verb,
                        for_shell(loopback ? folder / "job.toml" : "job.toml"), for_shell(key),
                        member.role == net::Role::kHelper
                            ? ""
                            : " " + member.party + (job.is_model ? ".constraints" : ".txt"),
                        loopback && member.listens() ? " &" : "",
                        loopback ? "" : "  # key " + member.key.fingerprint());
  };
  for (const net::MemberSpec& member : job.members) {
    if (member.listens()) add("serve", member);
  }
  for (const net::MemberSpec& member : job.members) {
    if (member.role == net::Role::kSubmitter) add("submit", member);
  }
  add(name_of(job.allowed.front()), job.members.front());
  return text;
}

net::JobSpec describe_job(const Arguments& arguments, const Options& scheme) {
  net::JobSpec job;
  job.id = to_hex(SystemStream().bits(128));
  job.scheme = scheme.scheme;
  job.topology = scheme.topology;
  job.randomness =
      to_choice<net::Randomness>("--randomness", arguments.randomness, net::kRandomnessNames);
  if (arguments.max_runs) job.max_runs = to_number("--max-runs", *arguments.max_runs, 1, INT64_MAX);
  job.version = arguments.job_version
                    ? static_cast<unsigned>(
                          to_number("--job-version", *arguments.job_version, 1, net::kJobVersion))
                    : job.least_safe_version();
  job.allowed.clear();
  for (const std::string& word : to_list("--allow", arguments.allow.value_or("solve"))) {
    if (word == "threshold") throw InputError("a threshold is part of intersect; allow that");
    job.allowed.push_back(to_choice<Operation>("--allow", word, kOperationNames));
  }
  job.catalog = arguments.catalog.options();
  job.is_model = arguments.catalog.model.has_value();
  job.catalog_file = job.is_model ? "model.toml" : "catalog.csv";
  return job;
}

int init(const Arguments& arguments) {
  Console console(false);
  const fs::path folder = *arguments.folder;
  const bool loopback = arguments.nodes.empty();
  if (!loopback && arguments.base_port)
    throw InputError("--base-port is for a loopback job; with --node, drop it");
  const Options scheme = arguments.scheme.options();
  net::JobSpec job = describe_job(arguments, scheme);
  const Roster roster = make_roster(
      {scheme, to_list("--parties", *arguments.parties),
       arguments.helpers ? to_list("--helpers", *arguments.helpers) : std::vector<std::string>(),
       arguments.nodes, to_number("--base-port", arguments.base_port.value_or("7400"), 1, 65535)});
  job.members = roster.members;
  const Layout layout = job.arrange();

  CatalogOptions reading = job.catalog;
  reading.report = console.reporter();
  const Text text = read_text(*arguments.catalog.file(), reading.report);
  const auto items =
      job.is_model ? model_catalog(text, reading.report) : table_catalog(text, reading);
  const Levels& levels = items->ranking().levels();
  for (const Operation operation : job.allowed) make_plan(layout, levels, {operation});
  for (const std::string& caution :
       cautions(make_plan(layout, levels, {job.allowed.front()}), true))
    console.report(Severity::kWarning, caution);
  if (job.members.size() > layout.nodes())
    console.report(Severity::kWarning, "the scheme leaves some replicas spare; they need not run");

  // Everything is checked before anything is written, and the job goes last.
  const fs::path copy = folder / job.catalog_file;
  const bool in_place = fs::is_regular_file(copy) && read_text(copy).content == text.content;
  net::check_absent(folder / "job.toml");
  if (!in_place) net::check_absent(copy);
  const auto key_path = [&](const net::Identity& identity) {
    return folder / "keys" / (identity.public_key().name() + ".key");
  };
  for (const net::Identity& identity : roster.identities) net::check_absent(key_path(identity));
  net::NewFiles files;
  files.make_folder(folder, false);
  const bool pads = job.randomness == net::Randomness::kPads;
  if (pads && loopback) {
    make_pads(files, job, net::pad_shapes(job, layout, levels), job.max_runs, folder / "keys");
    console.say(fmt::format("made pads for {} beside the keys", counted(job.max_runs, "run")));
  }
  if (!in_place) files.write(copy, text.content);
  for (const net::Identity& identity : roster.identities) identity.save(files, key_path(identity));
  files.write(folder / "job.toml", net::format_job(job));
  files.keep();

  if (pads && !loopback)
    console.say("before serving, each node runs `dofsp pads --job job.toml --as NODE`");
  if (job.scheme != Scheme::kShares)
    console.say("a party's replicas see its set, and belong with independent operators");
  console.say(loopback ? fmt::format("wrote {} and its keys; start it like this, with each party's "
                                     "own file for its set:",
                                     (folder / "job.toml").string())
                       : fmt::format("send every side {} and {}; each then runs:",
                                     (folder / "job.toml").string(), copy.string()));
  print(commands_for(job, folder, loopback));
  return kExitResult;
}

}  // namespace

Command init_command() {
  const auto arguments = std::make_shared<Arguments>();
  Arguments& a = *arguments;
  Command command{
      "init",
      "Write a job: for loopback with new keys, or from the nodes' public keys",
      "dofsp init job --parties alice,bob,carol --scheme shares --catalog regions.csv --minimize "
      "carbon",
      {{"DIR", "DIR", "Where to write job.toml and a copy of the catalog", &a.folder, true},
       {"--parties", "NAME,NAME...",
        "The parties. The first leads. Under shares, the next are holders unless helpers are",
        &a.parties, true},
       {"--helpers", "NAME[,NAME]", "Outside holders, under shares", &a.helpers},
       {"--node", "FILE.pub[=HOST:PORT]",
        "A node's public key and address. Give it once for every node", &a.nodes},
       {"--base-port", "PORT", "The first port of a loopback job (default 7400)", &a.base_port},
       {"--allow", "OPERATIONS", "Of solve, intersect and count, with commas (default solve)",
        &a.allow},
       {"--max-runs", "N", "How many runs the nodes will ever answer (default 10)", &a.max_runs},
       {"--randomness", "seeded|pads", "Default seeded", &a.randomness},
       {"--job-version", "1|2", "Give 1 if a node still runs dofsp 0.1", &a.job_version}},
      [arguments] { return init(*arguments); }};
  a.catalog.add_to(command);
  a.scheme.add_to(command);
  return command;
}

}  // namespace dofsp::cli
