#include <fmt/format.h>
#include <fmt/ranges.h>
#include <muParser.h>

#include <array>

#include "harness.h"

namespace dofsp::bench {
namespace {

constexpr const char* kObjective = "(x - 6.1)^2 + 2*(y - 4.7)^2 + 0.3*z";
// Most points meet most conditions, so little is saved by stopping at the first that fails.
constexpr std::array<std::array<const char*, 3>, 4> kConditions = {
    {{"x + 2*y >= 4", "x - y <= 9", "z + 0.5*x <= 104"},
     {"3*x + y <= 37", "y + z >= 0.5", "x*y <= 90"},
     {"x^2 + y^2 <= 170", "z - y <= 99", "2*x + z >= 1"},
     {"y - x <= 8", "x + y + z >= 3", "4*y - z <= 38"}}};

// The grid is 1000 by 100 by `depth`.
double solve_model(std::uint64_t depth, std::uint64_t /*unused*/) {
  return race({[&] {
                const Catalog catalog = Catalog::model(fmt::format(
                    "minimize = '{}'\n[variables]\nx = {{ min = 0, max = 9.99, step = 0.01 }}\n"
                    "y = {{ min = 0, max = 9.9, step = 0.1 }}\nz = {{ min = 1, max = {} }}",
                    kObjective, depth));
                std::vector<Set> sets;
                sets.reserve(kConditions.size());
                for (const auto& lines : kConditions)
                  sets.push_back(catalog.set_where(fmt::format("{}", fmt::join(lines, "\n"))));
                require(catalog.name(solve(catalog, sets).items.at(0)) == "x=6.1 y=4.7 z=1");
              }},
              0)[0];
}

double bare_loop(std::uint64_t depth, std::uint64_t /*unused*/) {
  std::array<double, 3> point{};
  std::array<mu::Parser, 13> parsers;
  for (std::size_t i = 0; i < parsers.size(); ++i) {
    for (std::size_t axis = 0; axis < 3; ++axis)
      parsers[i].DefineVar(std::string(1, "xyz"[axis]), &point[axis]);
    parsers[i].SetExpr(i == 12 ? kObjective : kConditions[i / 3][i % 3]);
  }
  return race({[&] {
                double sum = 0;
                for (int x = 0; x < 1000; ++x) {
                  for (int y = 0; y < 100; ++y) {
                    for (std::uint64_t z = 1; z <= depth; ++z) {
                      point = {x * 0.01, y * 0.1, static_cast<double>(z)};
                      for (const mu::Parser& parser : parsers) sum += parser.Eval();
                    }
                  }
                }
                require(sum > 0);
              }},
              0)[0];
}

void model() {
  const Usage bare = isolated("bare loop", 100);
  const Usage small = isolated("model", 10);
  const Usage large = isolated("model", 100);
  show("bare muparser loop, 10^7 points", millis(bare.seconds));
  show("dofsp, 10^6 points",
       fmt::format("{}, peak {:.0f} MB", millis(small.seconds), small.peak_bytes / 1e6));
  show("dofsp, 10^7 points",
       fmt::format("{}, peak {:.0f} MB", millis(large.seconds), large.peak_bytes / 1e6));
  judge("dofsp / bare loop", large.seconds / bare.seconds, 3);
  judge("peak memory", large.peak_bytes / 1e6, 400, "MB");
  judge("ten times the points: time", large.seconds / small.seconds, 12);
  judge("ten times the points: memory", large.peak_bytes / small.peak_bytes, 12);
}

const RegisterChild kSolve("model", solve_model);
const RegisterChild kBare("bare loop", bare_loop);
const Register kModel("model: a grid, 4 parties of 3 constraints", model);

}  // namespace
}  // namespace dofsp::bench
