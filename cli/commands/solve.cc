#include <memory>
#include <utility>

#include "dofsp/dofsp.h"
#include "job_arguments.h"
#include "problem/limits.h"
#include "question_arguments.h"
#include "read_sets.h"
#include "result_output.h"
#include "shared_arguments.h"
#include "values.h"

// solve, intersect and count differ only in what they ask for.
namespace dofsp::cli {
namespace {

struct SolveArguments {
  Operation operation{};
  std::vector<std::string> paths, set_changes;
  CatalogArguments catalog;
  SchemeArguments scheme;
  SetArguments sets;
  QuestionArguments question;
  JobArguments job;
  Value threshold, leader, helpers, threads;
  bool as_published = false;
  bool wait = false;
  bool json = false;
  bool quiet = false;

  [[nodiscard]] std::vector<SetOptions> set_options(const Reporter& report) const {
    SetArguments common = sets;
    common.files = catalog.files;
    return options_by_set(common.options(report), paths.size(), set_changes);
  }

  [[nodiscard]] Request request() const {
    if (!threshold) return {operation};
    return {Operation::kThreshold, to_number("--threshold", *threshold, 1, UINT64_MAX)};
  }
};

// The deadline is for the wait and the run together.
void wait_for_answers(const LoadedJob& loaded, net::CallOptions& options) {
  if (loaded.member().role != net::Role::kLeader) return;  // The run says why it cannot be.
  const auto start = std::chrono::steady_clock::now();
  static_cast<void>(loaded.client().attendance(true, options));
  if (options.deadline)
    *options.deadline -=
        std::chrono::floor<std::chrono::milliseconds>(std::chrono::steady_clock::now() - start);
}

int run_on_network(const SolveArguments& a) {
  const CatalogArguments& c = a.catalog;
  if (c.shapes_table() || a.scheme.scheme || a.scheme.topology || a.scheme.replicas || a.leader ||
      a.helpers) {
    throw InputError(
        "the job file fixes the objective, the scheme and the nodes; with --job, drop those "
        "options");
  }
  if (a.as_published)
    throw InputError("--as-published leaks, so it is for one-process runs only; drop it");
  if (a.paths.size() != 1) throw InputError("with --job, give one set: the leader's own");
  const Request request = a.request();
  Console console(a.quiet);
  net::CallOptions options = a.job.call_options(console);
  JobArguments job = a.job;
  job.catalog = c.file();
  const LoadedJob loaded = job.load(console);
  const Catalog& catalog = loaded.job.catalog();
  a.question.check_agrees(loaded.job.question(), loaded.job.parties());
  const Set set = loaded.read_set(a.paths.front(), a.set_options(console.reporter()).front());
  const net::Client leader = loaded.client();
  if (a.wait) wait_for_answers(loaded, options);
  const Result result =
      a.operation == Operation::kSolve ? leader.solve(set, options)
      : a.operation == Operation::kCount
          ? leader.count(set, options)
          : leader.intersect(set, options,
                             a.threshold ? std::optional(request.threshold) : std::nullopt);
  const bool directions =
      loaded.job.parties().size() == 2 || loaded.job.topology() == Topology::kStar;
  return conclude(catalog, request, result,
                  {loaded.job.scheme(), loaded.job.question(), a.json, directions}, console);
}

int run_here(const SolveArguments& arguments) {
  if (arguments.job.key || arguments.job.timeout || arguments.job.deadline) {
    throw InputError("--key, --timeout and --deadline are for a networked run; add --job FILE");
  }
  if (arguments.wait) throw InputError("--wait is for a networked run; add --job FILE");
  const Request request = arguments.request();
  static_cast<void>(arguments.catalog.options());
  check_party_count(arguments.paths.size());
  std::vector<std::string> files = arguments.paths;
  files.push_back(*arguments.catalog.file());
  check_read_once(files);
  Console console(arguments.quiet);
  Options options = arguments.scheme.options();
  options.question = arguments.question.question(arguments.paths.size());
  if (!arguments.scheme.scheme)
    options.scheme = default_scheme(options.question, arguments.paths.size());
  options.as_published = arguments.as_published;
  options.report = console.reporter();
  options.progress = [&](std::uint64_t done, std::uint64_t total) {
    console.progress(done, total);
  };
  if (arguments.threads)
    options.threads = static_cast<unsigned>(to_number("--threads", *arguments.threads, 1, 1024));
  options.helpers = to_helpers(arguments.helpers);
  if (arguments.leader == "auto") {
    options.leader = std::nullopt;
  } else if (arguments.leader) {
    options.leader = to_number("--leader", *arguments.leader, 1, arguments.paths.size()) - 1;
  }

  std::vector<SetOptions> set_options = arguments.set_options(options.report);
  for (SetOptions& each : set_options) each.ratings = options.question.ratings;
  const Catalog catalog = arguments.catalog.load(options.report);
  const std::vector<Set> sets = read_sets(catalog, arguments.paths, set_options, options.threads);
  Result result;
  if (request.operation == Operation::kSolve) {
    result = solve(catalog, sets, options);
  } else if (request.operation == Operation::kCount) {
    result = count(catalog, sets, options);
  } else {
    result = intersect(catalog, sets, options,
                       arguments.threshold ? std::optional(request.threshold) : std::nullopt);
  }
  const bool directions = sets.size() == 2 || options.topology == Topology::kStar;
  return conclude(catalog, request, result,
                  {options.scheme, options.question, arguments.json, directions}, console);
}

Command make_command(Operation operation, std::string summary, std::string example) {
  const auto arguments = std::make_shared<SolveArguments>();
  SolveArguments& a = *arguments;
  a.operation = operation;
  Command command{
      std::string(name_of(operation)),
      std::move(summary),
      std::move(example),
      {{"SET", "FILE", "Each party's set, the leader's first. With --job, the leader's alone",
        &a.paths}},
      [arguments] {
        return arguments->job.job ? run_on_network(*arguments) : run_here(*arguments);
      }};
  if (operation == Operation::kIntersect) {
    command.arguments.push_back(
        {"--threshold", "N", "Reveal only the count, unless it reaches N", &a.threshold});
  }
  a.question.add_to(command, operation == Operation::kSolve);
  a.catalog.add_to(command);
  a.sets.add_to(command, false);
  command.arguments.push_back(
      {"--set-for", "N:OPTION",
       "An option for set N alone, such as 2:except or 2:answers=Kim. It may be repeated",
       &a.set_changes});
  a.scheme.add_to(command);
  a.job.add_to(command, false);
  a.job.add_deadline_to(command);
  command.arguments.insert(
      command.arguments.end(),
      {{"--wait", "", "With --job, first wait until enough parties have answered", &a.wait},
       {"--leader", "N|auto", "Which set leads, from 1; auto is the paper's l*", &a.leader},
       {"--helpers", "N", "Outside holders (default: 1 where two parties need a third node)",
        &a.helpers},
       {"--as-published", "", "Run paper or naive with the published assumption and leaks",
        &a.as_published},
       {"--threads", "N", "The most threads to use", &a.threads},
       {"--json", "", "Print one JSON object", &a.json},
       {"--quiet", "", "Print no summary, notes or progress; warnings stay", &a.quiet}});
  return command;
}

}  // namespace

Command solve_command() {
  return make_command(Operation::kSolve, "Find the best items that are in every set",
                      "dofsp solve --catalog regions.csv --minimize carbon alice.txt bob.txt");
}

Command intersect_command() {
  return make_command(Operation::kIntersect, "List all the items that are in every set",
                      "dofsp intersect --catalog regions.csv --threshold 3 alice.txt bob.txt");
}

Command count_command() {
  return make_command(Operation::kCount, "Count the items that are in every set",
                      "dofsp count --catalog regions.csv alice.txt bob.txt");
}

}  // namespace dofsp::cli
