#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "support/checks.h"
#include "support/cluster.h"

namespace dofsp::test {
namespace {

// The scheme, the topology, and enough items to need more than 4 MiB a hop.
class Large : public testing::TestWithParam<std::tuple<std::string, std::string, int>> {};

TEST_P(Large, StreamsGiveTheOneProcessAnswerAndSymbols) {
  const auto& [scheme, topology, items] = GetParam();
#ifdef __SANITIZE_ADDRESS__
  if (items > 10'000'000)
    GTEST_SKIP() << "ranking this grid in every process is too slow under ASan";
#endif
  const Scratch files;
  const std::string model = files.write(
      "m", fmt::format("minimize = 'x'\n[variables]\nx = [0, 1]\ny = {{ min = 1, max = {} }}",
                       items / 2));
  const std::string last = fmt::format("x=1 y={}\n", items / 2);
  std::string probes = last;
  for (int i = 1; i <= 9; ++i) probes += fmt::format("x=0 y={}\n", 1000 * i);
  Cluster cluster(
      {"--parties", "a,b,c", "--scheme", scheme, "--topology", topology, "--model", model},
      {{"a", files.write("a", probes)},
       {"b", files.write("b", last + "x=0 y=1000\n")},
       {"c", files.write("c", last)}});
  cluster.start_all();
  const auto remote = nlohmann::json::parse(cluster.lead("solve", {"--json"}).out);
  const auto local = nlohmann::json::parse(
      run({"solve", "--json", "--scheme", scheme, "--topology", topology, "--model", model,
           cluster.sets["a"], cluster.sets["b"], cluster.sets["c"]})
          .out);
  EXPECT_EQ(remote["items"][0].get<std::string>() + "\n", last);
  EXPECT_EQ(remote["items"], local["items"]);
  EXPECT_EQ(remote["cost"].value("symbols", 0L), local["cost"].value("symbols", 0L));
  EXPECT_GT(remote["cost"]["bytes"], 3 * (4 << 20));
  for (const auto& [name, node] : cluster.nodes) EXPECT_EQ(node->out(), last) << name;
}

INSTANTIATE_TEST_SUITE_P(
    Network, Large,
    testing::Values(std::tuple{"sieve", "ring", 34'000'000},
                    std::tuple{"sieve", "star", 34'000'000},
                    std::tuple{"shares", "ring", 9'000'000},
                    std::tuple{"naive", "ring", 34'000'000}, std::tuple{"naive", "star", 2'000'000},
                    std::tuple{"paper", "ring", 2'000'000}, std::tuple{"paper", "star", 2'000'000}),
    [](const auto& job) { return std::get<0>(job.param) + "_" + std::get<1>(job.param); });

}  // namespace
}  // namespace dofsp::test
