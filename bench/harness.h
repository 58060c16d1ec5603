#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "dofsp/dofsp.h"

/// Every target is a ratio, so rivals are timed in turns, and a noisy neighbour slows both.
namespace dofsp::bench {

using Work = std::function<void()>;

/// Adds a benchmark to the run.
struct Register {
  Register(std::string name, Work run, bool by_default = true) noexcept;
};

/// The median seconds of each work, after one untimed turn.
std::vector<double> race(const std::vector<Work>& works, int turns = 9);

/// The same, for works that return the seconds that count.
using TimedWork = std::function<double()>;
std::vector<double> race_timed(const std::vector<TimedWork>& works, int turns);

/// Runs a command that reads the named pipe `pipe` once it is loaded. Returns the seconds from
/// then to its first line of output, and that line.
std::pair<double, std::string> time_answer(const std::vector<std::string>& command,
                                           const std::string& pipe, const std::string& input);

struct Usage {
  double seconds = 0;
  double peak_bytes = 0;
};
/// Runs a command, and returns its standard output and its peak bytes of memory.
std::pair<std::string, double> run_measured(const std::vector<std::string>& command);
/// Adds work that `isolated` can run. It returns the seconds that count.
struct RegisterChild {
  RegisterChild(std::string name, std::function<double(std::uint64_t, std::uint64_t)> run) noexcept;
};
/// The command that runs registered work.
std::vector<std::string> child_command(const std::string& name, std::uint64_t first,
                                       std::uint64_t second);
/// Runs registered work three times, each in a new process, and gives the median time.
Usage isolated(const std::string& name, std::uint64_t first, std::uint64_t second = 0);

void show(const std::string& what, const std::string& figures);
/// Shows a figure beside the most that it may be.
void judge(const std::string& what, double figure, double most, const std::string& unit = "x");
std::string millis(double seconds);
std::string describe(double seconds, const Cost& cost);
/// Stops the run if an answer is wrong.
void require(bool right);

using Words = std::vector<std::uint64_t>;
/// Random sets in which one item alone is common: `common`, or by default the last.
std::vector<Words> worst_sets(std::size_t parties, std::uint64_t items,
                              std::uint64_t common = UINT64_MAX);
/// One party's random set. All accept the last item, and at most half of them any other.
Words worst_set(std::size_t party, std::uint64_t items);
std::vector<Set> to_sets(const Catalog& catalog, std::vector<Words> words);

}  // namespace dofsp::bench
