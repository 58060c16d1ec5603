#include "harness.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <fstream>
#include <map>
#include <random>
#include <stdexcept>
#include <thread>
#include <utility>

#include "../cli/process.h"
#include "support/process.h"

namespace dofsp::bench {
namespace {

auto& benchmarks() {
  static std::map<std::string, std::pair<Work, bool>> all;
  return all;
}

auto& children() {
  static std::map<std::string, std::function<double(std::uint64_t, std::uint64_t)>> all;
  return all;
}

double median(std::vector<double> values) {
  std::ranges::sort(values);
  return values[values.size() / 2];
}

double seconds_of(const Work& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

int run(const std::vector<std::string>& arguments) {
  if (arguments.size() == 4 && arguments[0] == "--child") {
    fmt::print("{}",
               children().at(arguments[1])(std::stoull(arguments[2]), std::stoull(arguments[3])));
    return 0;
  }
  bool any = false;
  for (const auto& [name, entry] : benchmarks()) {
    if (arguments.empty() ? !entry.second : name.find(arguments[0]) == std::string::npos) continue;
    fmt::print("\n{}\n", name);
    entry.first();
    any = true;
  }
  if (!any) throw std::runtime_error("no benchmark's name holds that text");
  return 0;
}

}  // namespace

Register::Register(std::string name, Work run, bool by_default) noexcept {
  benchmarks()[std::move(name)] = {std::move(run), by_default};
}

RegisterChild::RegisterChild(std::string name,
                             std::function<double(std::uint64_t, std::uint64_t)> run) noexcept {
  children()[std::move(name)] = std::move(run);
}

std::vector<double> race_timed(const std::vector<TimedWork>& works, int turns) {
  std::vector<std::vector<double>> times(works.size());
  for (int turn = 0; turn <= turns; ++turn) {
    for (std::size_t i = 0; i < works.size(); ++i) {
      const double taken = works[i]();
      if (turn > 0 || turns == 0) times[i].push_back(taken);
    }
  }
  std::vector<double> medians(times.size());
  std::ranges::transform(times, medians.begin(), median);
  return medians;
}

std::vector<double> race(const std::vector<Work>& works, int turns) {
  std::vector<TimedWork> timed;
  timed.reserve(works.size());
  for (const Work& work : works) timed.emplace_back([&work] { return seconds_of(work); });
  return race_timed(timed, turns);
}

std::pair<double, std::string> time_answer(const std::vector<std::string>& command,
                                           const std::string& pipe, const std::string& input) {
  const test::Scratch files;
  const std::string output = files.path("output");
  std::filesystem::remove(pipe);
  require(mkfifo(pipe.c_str(), 0600) == 0 && mkfifo(output.c_str(), 0600) == 0);
  test::Process child(test::operator+({"sh", "-c", R"(exec "$@" > "$0")", output}, command));
  std::ifstream answers(output);
  int feed = -1;
  while (child.running() && (feed = open(pipe.c_str(), O_WRONLY | O_NONBLOCK | O_CLOEXEC)) < 0)
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
  std::string line;
  const double seconds = seconds_of([&] {
    if (write(feed, input.data(), input.size()) < 0) return;
    close(feed);
    std::getline(answers, line);
  });
  if (const test::Finished end = child.wait(); end.code != 0)
    throw std::runtime_error(
        fmt::format("{} ended with {}: {}", command.front(), end.code, end.err));
  return {seconds, line};
}

// A child forked from here would count this process's memory in its peak, so GNU time forks it.
std::pair<std::string, double> run_measured(const std::vector<std::string>& command) {
  const test::Scratch files;
  const test::Finished child =
      test::Process(test::operator+({"time", "-f", "%M", "-o", files.path("peak")}, command))
          .wait();
  if (child.code != 0) throw std::runtime_error(command.front() + " failed: " + child.err);
  return {child.out, 1024 * std::stod(test::read_file(files.path("peak")))};
}

std::vector<std::string> child_command(const std::string& name, std::uint64_t first,
                                       std::uint64_t second) {
  return {std::filesystem::read_symlink("/proc/self/exe"), "--child", name, std::to_string(first),
          std::to_string(second)};
}

Usage isolated(const std::string& name, std::uint64_t first, std::uint64_t second) {
  std::vector<double> times;
  double peak = 0;
  for (int turn = 0; turn < 3; ++turn) {
    const auto [seconds, bytes] = run_measured(child_command(name, first, second));
    times.push_back(std::stod(seconds));
    peak = std::max(peak, bytes);
  }
  return {median(times), peak};
}

void show(const std::string& what, const std::string& figures) {
  fmt::print("  {:<50} {}\n", what, figures);
  std::fflush(stdout);
}

void judge(const std::string& what, double figure, double most, const std::string& unit) {
  show(what, fmt::format("{:.3g} {} (target {:.3g}: {})", figure, unit, most,
                         figure <= most ? "met" : "MISSED"));
}

std::string millis(double seconds) { return fmt::format("{:.2f} ms", 1000 * seconds); }

std::string describe(double seconds, const Cost& cost) {
  return fmt::format("{}, {:.2f} MB, {} rounds", millis(seconds), cost.bytes / 1e6, cost.rounds);
}

void require(bool right) {
  if (!right) throw std::runtime_error("a benchmark got a wrong answer");
}

std::vector<Words> worst_sets(std::size_t parties, std::uint64_t items, std::uint64_t common) {
  std::mt19937_64 random(1);
  std::vector<Words> sets(parties);
  for (Words& set : sets) set.resize((items + 63) / 64);
  for (std::size_t word = 0; word < sets[0].size(); ++word) {
    std::uint64_t everywhere = ~std::uint64_t{0};
    for (Words& set : sets) everywhere &= set[word] = random();
    sets[word % parties][word] &= ~everywhere;
  }
  common = std::min(common, items - 1);
  for (Words& set : sets) set[common / 64] |= std::uint64_t{1} << (common % 64);
  return sets;
}

// Parties come in twos, of which one accepts an item.
Words worst_set(std::size_t party, std::uint64_t items) {
  std::mt19937_64 random(party / 2);
  Words set((items + 63) / 64);
  for (std::uint64_t& word : set) word = party % 2 == 0 ? random() : ~random();
  set.back() |= std::uint64_t{1} << ((items - 1) % 64);
  return set;
}

std::vector<Set> to_sets(const Catalog& catalog, std::vector<Words> words) {
  std::vector<Set> sets;
  sets.reserve(words.size());
  for (Words& set : words) sets.push_back(catalog.set_of_bits(std::move(set)));
  return sets;
}

}  // namespace dofsp::bench

int main(int argc, char** argv) {
  dofsp::cli::set_up_process();
  try {
    return dofsp::bench::run({argv + 1, argv + argc});
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
