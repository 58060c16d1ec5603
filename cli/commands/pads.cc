#include "pads.h"

#include <algorithm>
#include <memory>

#include "api/access.h"
#include "job_arguments.h"
#include "values.h"

namespace dofsp::cli {
namespace {

struct Arguments {
  Value job, catalog, runs, out, as;
};

int pads(const Arguments& arguments) {
  Console console(false);
  net::JobSpec job = net::read_job(*arguments.job);
  if (job.randomness != net::Randomness::kPads) {
    throw InputError(
        "this job is seeded, and needs no pads; to use them, set randomness = \"pads\" in it");
  }
  if (arguments.catalog) job.catalog_file = *arguments.catalog;
  const std::uint64_t runs =
      arguments.runs ? to_number("--runs", *arguments.runs, 1, 1'000'000) : job.max_runs;
  const Layout layout = job.arrange();
  const Catalog catalog = load_catalog(job, console.reporter());
  std::vector<net::PadShape> shapes =
      net::pad_shapes(job, layout, Access::items(catalog).ranking().levels());
  if (arguments.as) {
    if (std::ranges::count(job.members, *arguments.as, &net::MemberSpec::name) == 0) {
      throw InputError(
          fmt::format("the job has no node {}; give --as a node's name", quote(*arguments.as)));
    }
    std::erase_if(shapes, [&](const net::PadShape& shape) {
      return job.name(shape.members.front()) != *arguments.as;
    });
    if (shapes.empty())
      console.say(*arguments.as + " makes no pad; it gets any that it needs from other nodes");
  } else if (shapes.size() > 1) {
    console.report(Severity::kWarning,
                   "this host now sees every pad; between organisations, have each node "
                   "make its own with --as NODE");
  }
  net::NewFiles files;
  const std::string report = make_pads(files, job, shapes, runs, arguments.out.value_or("pads"));
  files.keep();
  print(report);
  return kExitResult;
}

}  // namespace

std::string make_pads(net::NewFiles& files, const net::JobSpec& job,
                      const std::vector<net::PadShape>& shapes, std::uint64_t runs,
                      const net::fs::path& folder) {
  std::vector<std::vector<net::fs::path>> copies;
  double total = 0;
  std::string report;
  for (const net::PadShape& shape : shapes) {
    const double size = static_cast<double>(shape.slot_bytes) * static_cast<double>(runs);
    report += fmt::format("{}: {} for {}\n", shape.name, human_bytes(size), counted(runs, "run"));
    copies.emplace_back();
    for (const NodeId member : shape.members) {
      copies.back().push_back(folder / (job.name(member) + ".pads") / shape.name);
      if (net::fs::exists(copies.back().back())) {
        throw InputError(copies.back().back().string() +
                         " exists already; give --out a new folder for new pads");
      }
      report += fmt::format("  {} gets {}{}\n", job.name(member),
                            printable(copies.back().back().string()),
                            shape.version == 1 ? ", and its .sums file" : "");
      total += size;
    }
    report +=
        fmt::format("  must never see it: the leader, {}, or anyone else\n", job.name(kLeader));
  }
  files.make_folder(folder, true);
  if (total > static_cast<double>(net::fs::space(folder).available)) {
    throw InputError(
        fmt::format("the pads need {}, more than {} has free; make them for fewer runs",
                    human_bytes(total), folder.string()));
  }
  for (std::size_t i = 0; i < shapes.size(); ++i) net::write_pad(files, shapes[i], runs, copies[i]);
  return report;
}

Command pads_command() {
  const auto arguments = std::make_shared<Arguments>();
  Arguments& a = *arguments;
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
