#include <fmt/format.h>

#include <memory>

#include "api/access.h"
#include "job_arguments.h"
#include "net/run/dial/fetch_result.h"
#include "net/run/dial/submitter.h"
#include "result_output.h"
#include "shared_arguments.h"
#include "values.h"

// The two commands of a party that is offline during runs.
namespace dofsp::cli {
namespace {

struct Arguments {
  JobArguments job;
  SetArguments sets;
  Value set, deadline, operation;
  bool wait = false;
  bool json = false;
  bool quiet = false;

  void add_to(Command& command) {
    job.add_to(command, true);
    sets.add_to(command);
    command.arguments.push_back({"--deadline", "SECONDS", "Give up after this long", &deadline});
    command.arguments.push_back({"--quiet", "", "Print no summary; warnings stay", &quiet});
  }
};

[[noreturn]] void refuse_role(const net::MemberSpec& member, std::string_view why) {
  throw InputError(fmt::format("wrong role: {} {} in this job; with this key, run `dofsp {}`",
                               member.name, why, member.listens() ? "serve" : "solve"));
}

int submit(const Arguments& arguments) {
  Console console(arguments.quiet);
  const LoadedJob loaded = arguments.job.load(console);
  if (loaded.membership.member().role != net::Role::kSubmitter)
    refuse_role(loaded.membership.member(), "is not a submitter");
  const net::Membership& membership = loaded.membership;
  const Set set =
      loaded.catalog.read_set(*arguments.set, arguments.sets.options(console.reporter()));
  const std::uint64_t bytes =
      net::submit(membership, Access::bits(set), wait_rules_for(console, arguments.deadline));
  const auto [first, second] = membership.layout.holders();
  console.say(
      fmt::format("submitted to {} and {} ({}); after a run, `dofsp result` gives the answer",
                  membership.job.name(first), membership.job.name(second),
                  human_bytes(static_cast<double>(bytes))));
  return kExitResult;
}

int result(const Arguments& arguments) {
  Console console(arguments.quiet);
  const LoadedJob loaded = arguments.job.load(console);
  const net::MemberSpec& member = loaded.membership.member();
  if (member.role == net::Role::kLeader || member.role == net::Role::kHelper)
    refuse_role(member, "is left no result");
  std::optional<Operation> operation;
  if (arguments.operation)
    operation = to_choice<Operation>("--operation", arguments.operation, kOperationNames);
  std::optional<Set> set;
  if (arguments.set)
    set = loaded.catalog.read_set(*arguments.set, arguments.sets.options(console.reporter()));
  const net::FetchedResult past =
      net::fetch_result(loaded.membership, operation, arguments.wait,
                        wait_rules_for(console, arguments.deadline), console.reporter());
  const bool stale = past.age == wire::ResultNote::STALE;
  if (set && !stale && !past.outcome.lies_in(Access::bits(*set))) {
    throw PeerError(
        "the result is not in this party's set; if that is the set that the run counted, a node "
        "cheated or holds damaged data");
  }
  if (stale) {
    console.report(Severity::kWarning,
                   member.listens()
                       ? "this run predates a change to this party's set, or a later submission; "
                         "--wait waits for the next"
                       : "this run predates this party's latest submission, and may name an item "
                         "that it has withdrawn; --wait waits for the next");
  } else if (past.age != wire::ResultNote::CURRENT) {
    console.report(Severity::kWarning,
                   "an older dofsp kept this result, so nothing shows whether the run predates "
                   "this party's latest submission");
  }
  console.clear_status();
  const Result found = to_result(Access::items(loaded.catalog), past.outcome, {});
  ResultStyle style{
      .scheme = loaded.membership.job.scheme, .json = arguments.json, .announced = past.time};
  if (past.age != wire::ResultNote::UNKNOWN) style.stale = stale;
  print_result(loaded.catalog, past.request, found, style);
  console.say(fmt::format("{} (from the {} at {})", describe(past.request, found),
                          name_of(past.request.operation), utc_text(past.time)));
  return exit_code(found);
}

}  // namespace

Command submit_command() {
  const auto arguments = std::make_shared<Arguments>();
  Command command{"submit",
                  "Under shares, hand in this party's set as two shares, and go offline",
                  "dofsp submit --job job.toml --key dave.key dave.txt",
                  {{"SET", "FILE", "This party's set", &arguments->set, true}},
                  [arguments] { return submit(*arguments); }};
  arguments->add_to(command);
  return command;
}

Command result_command() {
  const auto arguments = std::make_shared<Arguments>();
  Command command{
      "result",
      "As a party that did not lead, fetch the latest run's result",
      "dofsp result --job job.toml --key dave.key",
      {{"SET", "FILE", "This party's set, to check that the result lies in it", &arguments->set},
       {"--operation", "solve|intersect|count",
        "The latest run of this operation (default: of any)", &arguments->operation},
       {"--wait", "", "Wait for a run that counted this party's latest answer", &arguments->wait}},
      [arguments] { return result(*arguments); }};
  arguments->add_to(command);
  command.arguments.push_back({"--json", "", "Print one JSON object", &arguments->json});
  return command;
}

}  // namespace dofsp::cli
