#include <fmt/format.h>
#include <unistd.h>

#include <cstring>
#include <filesystem>
#include <fstream>
#include <memory>

#include "job_arguments.h"
#include "shared_arguments.h"

namespace dofsp::cli {
namespace {

struct SubmitArguments {
  JobArguments job;
  SetArguments sets;
  Value set, out;
  bool quiet = false;
};

// A new ballot may take an old one's place, and no other file's.
void write_ballot(const std::string& path, const std::string& bytes) {
  if (path == "-") {
    if (isatty(STDOUT_FILENO) == 1) throw InputError("a ballot is not text; give --out a file");
    return print(bytes);
  }
  constexpr std::string_view kStart = "dofsp-ballot-";
  std::error_code ignored;
  if (std::filesystem::is_regular_file(path, ignored) &&
      !std::filesystem::is_empty(path, ignored)) {
    std::string start(kStart.size(), '\0');
    std::ifstream(path, std::ios::binary).read(start.data(), std::ssize(start));
    if (start != kStart)
      throw InputError(path + " exists already, and is no ballot; give --out another name");
  }
  if (!std::ofstream(path, std::ios::binary).write(bytes.data(), std::ssize(bytes)).flush())
    throw InputError(fmt::format("{}: cannot write it: {}; check the path and the disk", path,
                                 std::strerror(errno)));
}

int submit(const SubmitArguments& arguments) {
  Console console(arguments.quiet);
  const net::CallOptions options = arguments.job.call_options(console);
  const LoadedJob loaded = arguments.job.load(console);
  const Set set = loaded.read_set(*arguments.set, arguments.sets.options(console.reporter()));
  if (arguments.out) {
    const net::BallotFile ballot = loaded.client().ballot(set, options.report);
    write_ballot(*arguments.out, ballot.bytes);
    console.say(
        fmt::format("wrote ballot {} ({}); it counts once any member has run `dofsp deliver` on it",
                    ballot.receipt.id, human_bytes(static_cast<double>(ballot.bytes.size()))));
    return kExitResult;
  }
  const std::uint64_t bytes = loaded.client().submit(set, options);
  console.say(fmt::format("submitted ({}); after a run, `dofsp result` gives the answer",
                          human_bytes(static_cast<double>(bytes))));
  return kExitResult;
}

}  // namespace

Command submit_command() {
  const auto arguments = std::make_shared<SubmitArguments>();
  Command command{
      "submit",
      "Hand in this party's set as shares, or write it as a ballot, and go offline",
      "dofsp submit --job job.toml --key dave.key dave.txt",
      {{"SET", "FILE", "This party's set", &arguments->set, true},
       {"--out", "FILE", "Use no network, and write a ballot that any member can deliver",
        &arguments->out}},
      [arguments] { return submit(*arguments); }};
  arguments->job.add_to(command, true);
  arguments->job.add_deadline_to(command);
  arguments->sets.add_to(command);
  command.arguments.push_back(
      {"--quiet", "", "Print no summary; warnings stay", &arguments->quiet});
  return command;
}

}  // namespace dofsp::cli
