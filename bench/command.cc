#include <fmt/format.h>

#include <cstdlib>

#include "deployment.h"

namespace dofsp::bench {
namespace {

// The worst point is (4095, 4095), which is all that the other parties share.
constexpr const char* kBowl = "(x - 1500.3)^2 + 2*(y - 1200.7)^2";
constexpr const char* kLeadersConditions = "x + 2*y >= 40\nx - y <= 4000\nx*y >= 100\n";

void whole_command() {
  const test::Scratch files;
  std::vector<std::string> programs = {measured_program()};
  if (const char* released = std::getenv("DOFSP_RELEASED")) programs.emplace_back(released);
  std::deque<Deployment> jobs;
  for (const std::string& program : programs)
    jobs.emplace_back(Setting{.scheme = Scheme::kShares, .model = kBowl, .program = program});
  for (const std::string& set : {files.write("list.txt", "x=4095 y=4095\n"),
                                 files.write("three.constraints", kLeadersConditions)}) {
    std::vector<Work> works;
    works.reserve(jobs.size());
    for (const Deployment& job : jobs)
      works.emplace_back(
          [&] { require(run_measured(job.leader(set)).first == "x=4095 y=4095\n"); });
    const std::vector<double> times = race(works, 7);
    show(set.ends_with(".txt") ? "a set that is a list" : "a set of three constraints",
         millis(times[0]));
    if (jobs.size() == 1) continue;
    show("  the first release", millis(times[1]));
    judge("  dofsp / the first release", times[0] / times[1], 1 / 1.6);
  }
}

const Register kCommand("command: all that a leader does, under shares, on 2^24 points",
                        whole_command);

}  // namespace
}  // namespace dofsp::bench
