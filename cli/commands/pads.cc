#include <fmt/ranges.h>

#include <memory>

#include "console.h"
#include "dofsp/job.h"
#include "values.h"

namespace dofsp::cli {
namespace {

struct PadsArguments {
  Value job, catalog, runs, out, as;
};

int pads(const PadsArguments& arguments) {
  Console console(false);
  net::PadOptions options{.maker = arguments.as.value_or(""), .report = console.reporter()};
  if (arguments.as == "") throw InputError("--as is empty; give a node's name");
  if (arguments.runs) options.runs = to_number("--runs", *arguments.runs, 1, 1'000'000);
  const net::Job job =
      net::Job::read(*arguments.job, console.reporter(), arguments.catalog.value_or(""));
  const std::vector<net::Pad> made = job.make_pads(arguments.out.value_or("pads"), options);
  if (made.empty())
    console.say(options.maker + " makes no pad; it gets any that it needs from other nodes");
  for (const net::Pad& pad : made) {
    print(fmt::format("{}: {} for {}\n", pad.name, human_bytes(static_cast<double>(pad.bytes)),
                      counted(pad.runs, "run")));
    for (const auto& [node, files] : pad.copies)
      print(fmt::format("  {} gets {}\n", node,
                        printable(fmt::to_string(fmt::join(files, " and ")))));
    print(fmt::format("  must never see it: the leader, {}, or anyone else\n",
                      job.members().front().name));
  }
  return kExitResult;
}

}  // namespace

Command pads_command() {
  const auto arguments = std::make_shared<PadsArguments>();
  PadsArguments& a = *arguments;
  return {
      "pads",
      "Make the pad files of a job, and say who gets each",
      "dofsp pads --job job.toml --as bob-1 --runs 20",
      {{"--job", "FILE", "The job file", &a.job, true},
       {"--as", "NODE", "Make only the pads that this node is to make", &a.as},
       {"--runs", "N", "How many runs they last (default: the job's max_runs)", &a.runs},
       {"--out", "DIR", "Where to write a NODE.pads folder for each node (default: pads)", &a.out},
       {"--catalog", "FILE", "This side's copy of the catalog or model", &a.catalog}},
      [arguments] { return pads(*arguments); }};
}

}  // namespace dofsp::cli
