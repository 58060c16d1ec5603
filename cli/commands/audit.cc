#include "analysis/audit/audit.h"

#include <fmt/ranges.h>
#include <algorithm>
#include <memory>
#include <nlohmann/json.hpp>

#include "console.h"
#include "problem/limits.h"
#include "question_arguments.h"
#include "shared_arguments.h"
#include "values.h"

namespace dofsp::cli {
namespace {

struct AuditArguments {
  SchemeArguments scheme;
  QuestionArguments question;
  Value parties, items, levels, helpers, operation, threshold, weaken;
  std::vector<std::string> coalitions;
  bool as_published = false;
  bool common_only = false;
  bool json = false;
};

Levels levels_of(const AuditArguments& arguments) {
  const std::uint64_t items = to_number("--items", *arguments.items, 1, UINT64_MAX);
  if (!arguments.levels) return Levels(items);
  std::vector<std::uint32_t> starts;
  std::uint64_t total = 0;
  for (const std::string& size : to_list("--levels", *arguments.levels)) {
    starts.push_back(static_cast<std::uint32_t>(total));
    total += to_number("--levels", size, 1, items);
  }
  if (total != items) throw InputError("the sizes in --levels must add up to --items; correct one");
  return {items, starts};
}

Request request_of(const AuditArguments& arguments) {
  const auto operation = to_choice<Operation>("--operation", arguments.operation, kOperationNames);
  if (!arguments.threshold && operation != Operation::kThreshold) return {operation};
  if (!arguments.threshold || (arguments.operation && operation != Operation::kThreshold &&
                               operation != Operation::kIntersect)) {
    throw InputError("a threshold goes with intersect; give --operation intersect --threshold N");
  }
  return {Operation::kThreshold, to_number("--threshold", *arguments.threshold, 1, kMaxItems)};
}

analysis::Observer coalition_of(const Layout& layout, const std::string& list) {
  std::vector<std::string> names;
  for (NodeId node = 0; node < layout.nodes(); ++node)
    names.push_back(analysis::node_name(layout, node));
  analysis::Observer observer;
  for (const std::string& name : to_list("--coalition", list)) {
    const auto found = std::ranges::find(names, name);
    if (found == names.end())
      throw InputError(
          fmt::format("there is no node {}; choose from: {}", quote(name), fmt::join(names, ", ")));
    observer.push_back(static_cast<NodeId>(found - names.begin()));
  }
  return observer;
}

int audit(const AuditArguments& arguments) {
  Options scheme = arguments.scheme.options();
  const std::uint64_t parties = to_number("--parties", *arguments.parties, 2, kMaxParties);
  const Question question = arguments.question.question(parties);
  if (!arguments.scheme.scheme) scheme.scheme = default_scheme(question, parties);
  const unsigned helpers =
      to_helpers(arguments.helpers).value_or(fewest_helpers(scheme.scheme, parties));
  analysis::AuditJob job{
      Layout(scheme.scheme, scheme.topology, replicas_for(parties, scheme.replicas), helpers),
      levels_of(arguments),
      request_of(arguments),
      arguments.as_published,
      arguments.common_only,
      to_choice<analysis::Weakening>("--weaken", arguments.weaken, analysis::kWeakeningNames)};
  job.criteria = Criteria::of(question, parties);
  if (job.criteria.in(job.request.operation) != job.criteria)
    throw InputError(
        "--top, --most and totals are for solve; drop them, or --operation and --threshold");
  for (const std::string& list : arguments.coalitions)
    job.coalitions.push_back(coalition_of(job.layout, list));
  const analysis::AuditReport report = analysis::audit(job);
  std::vector<std::string> leaking;
  for (const auto& [name, bits] : report.excess_bits) {
    if (bits > 0) leaking.push_back(name);
  }

  if (arguments.json) {
    nlohmann::ordered_json json = {{"scheme", name_of(scheme.scheme)},
                                   {"topology", name_of(scheme.topology)},
                                   {"operation", name_of(job.request.operation)},
                                   {"parties", parties},
                                   {"items", job.levels.items()},
                                   {"inputs", report.inputs},
                                   {"runs", report.runs}};
    for (const auto& [name, bits] : report.excess_bits) json["excess_bits"][name] = bits;
    json["leaks"] = !leaking.empty();
    json["method"] = report.method;
    print(json.dump() + "\n");
    return kExitResult;
  }
  print(fmt::format("{:<20} excess bits\n", "observer"));
  for (const auto& [name, bits] : report.excess_bits)
    print(fmt::format("{:<20} {:.6f}\n", name, bits));
  Console console(false);
  console.say(fmt::format("I(view; all sets | own set, result), from {} of the protocol over {}.",
                          counted(report.runs, "run"), counted(report.inputs, "input")));
  for (const std::string& line : report.method) console.say(line);
  console.say(leaking.empty()
                  ? "verdict: no leak. In this job, no node that follows the protocol learns more "
                    "than its own set and the result tell it."
                  : fmt::format("verdict: it leaks. In this job, more than the result reaches: {}.",
                                fmt::join(leaking, ", ")));
  return kExitResult;
}

}  // namespace

Command audit_command() {
  const auto arguments = std::make_shared<AuditArguments>();
  AuditArguments& a = *arguments;
  Command command{"audit",
                  "Compute exactly what each node of a tiny job learns beyond the result",
                  "dofsp audit --scheme sieve --parties 3 --items 2",
                  {},
                  [arguments] { return audit(*arguments); }};
  a.scheme.add_to(command);
  a.question.add_to(command);
  command.arguments.insert(
      command.arguments.end(),
      {{"--parties", "N", "How many parties", &a.parties, true},
       {"--items", "K", "How many items, at most 4", &a.items, true},
       {"--levels", "N[,N...]", "The levels' sizes, best first (default: an item each)", &a.levels},
       {"--helpers", "N", "Outside holders, in a scheme with no replicas", &a.helpers},
       {"--operation", "solve|intersect|count", "Default solve", &a.operation},
       {"--threshold", "N", "Audit intersect with this threshold", &a.threshold},
       {"--coalition", "NODE,NODE...", "Also pool these nodes' views. It may be repeated",
        &a.coalitions},
       {"--weaken", "no-multiplier|one-multiplier|no-pad|no-seal|no-opening-pad|one-opening-pad",
        "Break one safeguard, to see what it prevents", &a.weaken},
       {"--as-published", "", "The paper's scheme as published, on inputs with something in common",
        &a.as_published},
       {"--common-only", "", "Only inputs with something in common", &a.common_only},
       {"--json", "", "Print one JSON object", &a.json}});
  return command;
}

}  // namespace dofsp::cli
