#include <algorithm>
#include <filesystem>
#include <memory>

#include "console.h"
#include "dofsp/job.h"
#include "problem/limits.h"
#include "protocol/core/layout.h"
#include "question_arguments.h"
#include "shared_arguments.h"
#include "values.h"

namespace dofsp::cli {
namespace {

namespace fs = std::filesystem;

struct InitArguments {
  Value folder, parties, helpers, base_port, allow, max_runs, randomness, job_version, min_answers;
  Value invite, invite_from, url, title;
  std::vector<std::string> nodes;
  CatalogArguments catalog;
  SchemeArguments scheme;
  QuestionArguments question;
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

constexpr std::string_view kLoopbackPage = "127.0.0.1:8080";

// A page on loopback is served where its links point. Any other sits behind a proxy.
std::string web_address(const std::string& url) {
  if (!url.starts_with("http://")) return std::string(kLoopbackPage);
  const std::string address = url.substr(7, url.find('/', 7) - 7);
  return address.find(':') == address.npos || address.ends_with(']') ? address + ":80" : address;
}

std::string commands_for(const net::Job& job, const net::JobOptions& options,
                         const fs::path& folder) {
  const bool loopback = options.nodes.empty();
  const net::Member* host = &*std::ranges::find_if(job.members(), net::listens, &net::Member::role);
  std::string text;
  const auto add = [&](std::string_view verb, const net::Member& member) {
    const fs::path key = (loopback ? folder / "keys" : fs::path()) / (member.name + ".key");
    const std::string set = " " + member.party +
                            (!options.question.ratings.column.empty() ? ".csv"
                             : options.model.empty()                  ? ".txt"
                                                                      : ".constraints");
    const std::string more = options.invited.empty()             ? ""
                             : member.role == net::Role::kLeader ? " --wait"
                             : &member == host ? " --web " + web_address(options.url)
                                               : "";
    text += fmt::format("dofsp {} --job {} --key {}{}{}{}{}\n", verb,
                        for_shell(loopback ? folder / "job.toml" : "job.toml"), for_shell(key),
                        more, member.role == net::Role::kHelper ? "" : set,
                        loopback && listens(member.role) ? " &" : "",
                        loopback ? "" : "  # key " + member.key.fingerprint());
  };
  for (const net::Member& member : job.members()) {
    if (listens(member.role)) add("serve", member);
  }
  for (const net::Member& member : job.members()) {
    if (member.role == net::Role::kSubmitter &&
        std::ranges::count(options.parties, member.name) > 0)
      add("submit", member);
  }
  add(name_of(options.allow.front()), job.members().front());
  return text;
}

// Keys that are named after the parties can only be for a scheme with no replicas.
Scheme unnamed_scheme(const net::JobOptions& options) {
  const auto is_named = [&](const std::string& party) {
    return std::ranges::any_of(
        options.nodes, [&](const net::JobOptions::Node& node) { return node.key.name() == party; });
  };
  if (options.invited.empty() && !std::ranges::all_of(options.parties, is_named))
    return options.min_answers > 0 ? Scheme::kShares
                                   : default_scheme(options.question, options.parties.size());
  if (options.randomness == net::Randomness::kPads) return Scheme::kShares;
  const auto listening =
      std::ranges::count_if(options.nodes, [&](const net::JobOptions::Node& node) {
        return !node.address.empty() && node.key.name() != options.parties.front();
      });
  return options.parties.size() + options.helpers.size() > 2 && listening != 1 ? Scheme::kTrio
                                                                               : Scheme::kPair;
}

void add_people(const InitArguments& a, net::JobOptions& options) {
  if (a.invite) options.invited = to_people(*a.invite);
  if (a.invite_from) {
    for (std::string& person : net::read_people(*a.invite_from, options.report))
      options.invited.push_back(std::move(person));
  }
  options.url = a.url.value_or(
      !options.invited.empty() && a.nodes.empty() ? fmt::format("http://{}", kLoopbackPage) : "");
  options.title = a.title.value_or("");
}

net::JobOptions job_options(const InitArguments& a, const Reporter& report) {
  if (!a.nodes.empty() && a.base_port)
    throw InputError("--base-port is for a loopback job; with --node, drop it");
  const Options scheme = a.scheme.options();
  net::JobOptions options{
      .parties = to_list("--parties", *a.parties),
      .catalog = a.catalog.catalog.value_or(""),
      .reading = a.catalog.options(),
      .model = a.catalog.model.value_or(""),
      .scheme = scheme.scheme,
      .topology = scheme.topology,
      .replicas = scheme.replicas,
      .allow = {},
      .randomness = to_choice<net::Randomness>("--randomness", a.randomness, kRandomnessNames)};
  options.report = report;
  add_people(a, options);
  std::vector<std::string> everyone = options.parties;
  everyone.insert(everyone.end(), options.invited.begin(), options.invited.end());
  check_party_count(everyone.size());
  options.question = a.question.question(everyone);
  if (a.min_answers)
    options.min_answers = to_number("--min-answers", *a.min_answers, 2, everyone.size());
  if (a.helpers) options.helpers = to_list("--helpers", *a.helpers);
  for (const std::string& word : to_list("--allow", a.allow.value_or("solve")))
    options.allow.push_back(to_choice<Operation>("--allow", word, kOperationNames));
  if (a.max_runs) options.max_runs = to_number("--max-runs", *a.max_runs, 1, INT64_MAX);
  if (a.base_port)
    options.base_port =
        static_cast<std::uint16_t>(to_number("--base-port", *a.base_port, 1, 65535));
  if (a.job_version)
    options.version = static_cast<unsigned>(to_number("--job-version", *a.job_version, 1, 2));
  for (const std::string& node : a.nodes) {
    const auto [file, address] = to_node(node);
    options.nodes.push_back({net::PublicKey::read(file), address});
  }
  if (!a.scheme.scheme) options.scheme = unnamed_scheme(options);
  return options;
}

int init(const InitArguments& arguments) {
  Console console(false);
  const net::JobOptions options = job_options(arguments, console.reporter());
  const net::Job job = net::Job::create(*arguments.folder, options);
  const bool loopback = options.nodes.empty();
  if (options.randomness == net::Randomness::kPads) {
    console.say(
        loopback ? fmt::format("made pads for {} beside the keys", counted(options.max_runs, "run"))
                 : "before serving, each node runs `dofsp pads --job job.toml --as NODE`");
  }
  if (!has_gates(job.scheme())) {
    console.say(
        std::string("a party's replicas see its set, and belong with independent operators") +
        (arguments.scheme.scheme ? "" : "; --scheme pair or --scheme trio needs no replicas"));
  } else if (!arguments.scheme.scheme) {
    console.say(fmt::format("chose --scheme {}, which needs no replicas", name_of(job.scheme())));
  }
  if (!options.invited.empty())
    console.say(fmt::format("wrote {}, with {}; send each to its person alone",
                            (fs::path(*arguments.folder) / "links.csv").string(),
                            counted(options.invited.size(), "link")));
  if (options.url.starts_with("https:"))
    console.say(
        "for HTTPS, put a reverse proxy before the page, or give `serve` --web-cert and --web-key");
  const std::string file = fs::path(*arguments.folder) / "job.toml";
  console.say(loopback ? fmt::format("wrote {} and its keys; start it like this, with each party's "
                                     "own file for its set:",
                                     file)
                       : fmt::format("send every side {} and {}; each then runs:", file,
                                     job.catalog_path()));
  print(commands_for(job, options, *arguments.folder));
  return kExitResult;
}

}  // namespace

Command init_command() {
  const auto arguments = std::make_shared<InitArguments>();
  InitArguments& a = *arguments;
  Command command{
      "init",
      "Write a job: for loopback with new keys, or from the nodes' public keys",
      "dofsp init job --parties alice,bob,carol --scheme trio --catalog regions.csv --minimize "
      "carbon",
      {{"DIR", "DIR", "Where to write job.toml and a copy of the catalog", &a.folder, true},
       {"--parties", "NAME,NAME...",
        "The parties. The first leads. Without replicas, the next listen unless helpers do",
        &a.parties, true},
       {"--helpers", "NAME[,NAME]", "Outside holders, in a scheme with no replicas", &a.helpers},
       {"--invite", "NAME,NAME...", "Further parties, who have no keys, and answer in a browser",
        &a.invite},
       {"--invite-from", "FILE", "The same, from a list or from a table's column 'name'",
        &a.invite_from},
       {"--url", "URL", "Where they reach the page (default, on loopback: http://127.0.0.1:8080)",
        &a.url},
       {"--title", "TEXT", "What the page calls the job", &a.title},
       {"--node", "FILE.pub[=HOST:PORT]",
        "A node's public key and address. Give it once for every node", &a.nodes},
       {"--base-port", "PORT", "The first port of a loopback job (default 7400)", &a.base_port},
       {"--allow", "OPERATIONS", "Of solve, intersect and count, with commas (default solve)",
        &a.allow},
       {"--max-runs", "N", "How many runs the nodes will ever answer (default 10)", &a.max_runs},
       {"--min-answers", "N", "Let a run go ahead once N parties have answered (default: all)",
        &a.min_answers},
       {"--randomness", "seeded|pads", "Default seeded", &a.randomness},
       {"--job-version", "1|2", "Give 1 if a node still runs dofsp 0.1", &a.job_version}},
      [arguments] { return init(*arguments); }};
  a.question.add_to(command);
  a.catalog.add_to(command);
  a.scheme.add_to(command);
  return command;
}

}  // namespace dofsp::cli
