#include <charconv>
#include <map>
#include <memory>

#include "analysis/plan/planner.h"
#include "console.h"
#include "json_output.h"
#include "problem/limits.h"
#include "question_arguments.h"
#include "shared_arguments.h"
#include "values.h"

namespace dofsp::cli {
namespace {

using analysis::Proposal;

struct PlanArguments {
  CatalogArguments catalog;
  QuestionArguments question;
  Value items, parties, replicas, helpers, bandwidth, latency;
  bool json = false;
};

// A number with one of these units. The empty unit is the usual one.
double to_quantity(std::string_view option, std::string_view text,
                   const std::map<std::string_view, double>& units, double least,
                   std::string_view example) {
  double number = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
  const auto unit = units.find(trim({end, text.end()}));
  if (error != std::errc() || unit == units.end() || !(number >= least && number < 1e15)) {
    throw InputError(
        fmt::format("{} cannot be {}; write it like {}", option, quote(text), example));
  }
  return number * unit->second;
}

analysis::Network network_of(const PlanArguments& arguments) {
  const std::map<std::string_view, double> rates = {
      {"", 1e6},       {"kbit", 1e3},   {"Mbit", 1e6}, {"Gbit", 1e9}, {"kbit/s", 1e3},
      {"Mbit/s", 1e6}, {"Gbit/s", 1e9}, {"kbps", 1e3}, {"Mbps", 1e6}, {"Gbps", 1e9},
      {"kB/s", 8e3},   {"MB/s", 8e6},   {"GB/s", 8e9}};
  return {to_quantity("--bandwidth", arguments.bandwidth.value_or("100"), rates, 1e-6,
                      "100Mbit or 1Gbit") /
              8,
          to_quantity("--latency", arguments.latency.value_or("20"),
                      {{"", 1e-3}, {"ms", 1e-3}, {"s", 1}}, 0, "20ms")};
}

std::string human_time(double seconds) {
  if (seconds < 120) return fmt::format("{:.3g} s", seconds);
  if (seconds < 7200) return fmt::format("{:.3g} min", seconds / 60);
  return seconds < 172800 ? fmt::format("{:.3g} h", seconds / 3600)
                          : fmt::format("{:.3g} d", seconds / 86400);
}

Json case_json(const Proposal& proposal, const analysis::Forecast& forecast, double seconds) {
  return {{"bytes", forecast.bytes < 0x1p63 ? Json(static_cast<std::uint64_t>(forecast.bytes))
                                            : Json(forecast.bytes)},
          {"rounds", forecast.rounds},
          {"network_rounds", forecast.rounds + proposal.network_rounds},
          {"seconds", seconds}};
}

void print_table(const std::vector<Proposal>& proposals) {
  constexpr auto kFormat = "{:<11} {:>9}  {:<21} {:<14} {:<19} {}\n";
  print(fmt::format(kFormat, "scheme", "processes", "bytes, best to worst", "rounds", "time",
                    "pads a run"));
  std::map<Scheme, std::string> collusion;
  for (const Proposal& each : proposals) {
    const auto& [best, worst, share] = each.bounds;
    const bool has_topology = std::ranges::count(proposals, each.scheme, &Proposal::scheme) > 1;
    print(fmt::format(
        kFormat,
        fmt::format("{} {}", name_of(each.scheme), has_topology ? name_of(each.topology) : ""),
        each.processes, human_bytes(best.bytes) + " to " + human_bytes(worst.bytes),
        fmt::format("{} to {}", best.rounds, worst.rounds),
        human_time(each.best_seconds) + " to " + human_time(each.worst_seconds),
        has_equals(each.scheme) ? "has none" : human_bytes(static_cast<double>(each.pad_bytes))));
    collusion[each.scheme] = each.must_not_collude;
  }
  print("\nMust not collude:\n");
  for (const auto& [scheme, who] : collusion)
    print(fmt::format("  {:<7} {}\n", name_of(scheme), who));
}

int plan(const PlanArguments& arguments) {
  Console console(false);
  const std::vector<std::string> names = to_list("--parties", *arguments.parties);
  const std::size_t parties =
      names.size() > 1 ? names.size() : to_number("--parties", names.front(), 2, kMaxParties);
  const auto replicas =
      replicas_for(parties, SchemeArguments{{}, {}, arguments.replicas}.options().replicas);
  const std::optional<unsigned> helpers = to_helpers(arguments.helpers);
  const analysis::Network network = network_of(arguments);
  const Criteria criteria = Criteria::of(
      names.size() > 1 ? arguments.question.question(names) : arguments.question.question(parties),
      parties);
  const CatalogArguments& given = arguments.catalog;
  if (arguments.items.has_value() == (given.file() || given.shapes_table())) {
    throw InputError(
        "give --catalog FILE with its options, --model FILE, or --items K: one of the three");
  }
  const Catalog catalog =
      arguments.items ? Catalog::ranked(to_number("--items", *arguments.items, 1, kMaxItems))
                      : arguments.catalog.load(console.reporter());
  const Levels& levels = analysis::levels_of(catalog);
  const std::vector<Proposal> proposals =
      analysis::propose(levels, replicas, helpers, network, criteria);
  if (!arguments.json) {
    print_table(proposals);
    console.say(fmt::format(
        "For solve on {} in {}, at {:g} Mbit/s and {:g} ms one way. A networked run adds 2 to 4 "
        "rounds, which the times include; they leave out reading files and computing.",
        counted(levels.items(), "item"), counted(levels.count(), "level"),
        network.bytes_per_second * 8e-6, network.latency_seconds * 1e3));
    return kExitResult;
  }
  Json json = {{"items", levels.items()}, {"levels", levels.count()}, {"parties", parties}};
  for (const Proposal& each : proposals) {
    json["schemes"].push_back({{"scheme", name_of(each.scheme)},
                               {"topology", name_of(each.topology)},
                               {"processes", each.processes},
                               {"must_not_collude", each.must_not_collude},
                               {"best", case_json(each, each.bounds.best, each.best_seconds)},
                               {"worst", case_json(each, each.bounds.worst, each.worst_seconds)},
                               {"pad_bytes", each.pad_bytes}});
  }
  print(json.dump() + "\n");
  return kExitResult;
}

}  // namespace

Command plan_command() {
  const auto arguments = std::make_shared<PlanArguments>();
  PlanArguments& a = *arguments;
  Command command{
      "plan",
      "Compare what solve would take under each scheme, from public facts alone",
      "dofsp plan --catalog regions.csv --minimize carbon --parties 4 --bandwidth 100Mbit "
      "--latency 20ms",
      {{"--parties", "N", "How many parties", &a.parties, true},
       {"--items", "K", "In place of a catalog: this many items, with no ties", &a.items},
       {"--replicas", "N[,N...]", "For all parties, or for each in order (default 2)", &a.replicas},
       {"--helpers", "N", "Outside holders, in a scheme with no replicas", &a.helpers},
       {"--bandwidth", "RATE", "Each node's, in Mbit/s unless a unit follows (default 100)",
        &a.bandwidth},
       {"--latency", "TIME", "One way, in ms unless a unit follows (default 20)", &a.latency},
       {"--json", "", "Print one JSON object", &a.json}},
      [arguments] { return plan(*arguments); }};
  a.question.add_to(command);
  a.catalog.add_to(command);
  return command;
}

}  // namespace dofsp::cli
