#include "analysis/study/study.h"

#include <nlohmann/json.hpp>

#include "support/checks.h"

namespace dofsp::test {
namespace {

constexpr std::array kSetups = {analysis::Setup::kTwoParty, analysis::Setup::kRing,
                                analysis::Setup::kStar};

// Runs the real schemes under every score function.
mpq_class enumerated(const analysis::StudyCase& study) {
  analysis::Simulator simulator(study, 1);
  std::vector<unsigned> scores(study.size);
  const std::uint64_t naive = simulator.symbols(Scheme::kNaive, scores);
  mpq_class equal, all;
  for (std::size_t digit = 0; digit < scores.size();) {
    equal += simulator.symbols(Scheme::kPaper, scores) == naive;
    all += 1;
    for (digit = 0; digit < scores.size() && ++scores[digit] == study.tau;) scores[digit++] = 0;
  }
  return equal / all;
}

TEST(Study, ClosedFormsAgreeWithEnumeration) {
  for (const auto setup : kSetups) {
    for (unsigned size = 1; size <= 5; ++size) {
      for (unsigned common = 1; common <= size; ++common) {
        for (unsigned tau = 1; tau <= 4; ++tau) {
          const analysis::StudyCase study{setup, size, common, tau};
          ASSERT_EQ(exact_p_eq(study), enumerated(study))
              << int(setup) << " " << size << " " << common << " " << tau;
        }
      }
    }
  }
}

TEST(Study, TheSimulationFallsWithinItsInterval) {
  for (const auto setup : kSetups) {
    for (const unsigned tau : {2, 3, 6}) {
      const analysis::StudyRow row = analysis::run_study({setup, 5, 1, tau}, 2000, 1);
      EXPECT_LE(row.low, row.p_eq.get_d());
      EXPECT_GE(row.high, row.p_eq.get_d());
      EXPECT_LT(row.high - row.low, 0.08);
      EXPECT_LT(row.mean_symbols, row.naive_symbols);
    }
  }
}

TEST(Study, TheCommandGivesFractionsAndAPlot) {
  const Scratch files;
  const auto rows = [&](const std::string& setup, const std::string& size) {
    return nlohmann::json::parse(
        run({"study", "--setup", setup, "--size", size, "--common", "1", "--tau", "2..3",
             "--trials", "50", "--json", "--plot", files.path("plot.svg")})
            .out)["rows"];
  };
  EXPECT_EQ(rows("two-party", "5")[0]["p_eq"], "3/16");
  EXPECT_EQ(rows("star", "5")[1]["p_eq"], "1/3");
  EXPECT_EQ(rows("ring", "10")[0]["p_eq"], "11/1024");
  EXPECT_EQ(rows("ring", "10")[0]["p_eq_as_printed"], "3/1024");
  EXPECT_THAT(read_file(files.path("plot.svg")),
              AllOf(HasSubstr("M = 1"), Not(HasSubstr("nan")), Not(HasSubstr("inf"))));
  expect_failure(run({"study", "--setup", "ring", "--size", "3", "--common", "4", "--tau", "2"}), 2,
                 {"--common"});
}

}  // namespace
}  // namespace dofsp::test
