#include <nlohmann/json.hpp>
#include <sstream>

#include "support/checks.h"

namespace dofsp::test {
namespace {

using Bits = std::map<std::string, double>;

Finished run_audit(const std::string& line) {
  std::istringstream words("audit --json " + line);
  return run(Words(std::istream_iterator<std::string>(words), {}));
}

Bits audit(const std::string& line) {
  const Finished finished = run_audit(line);
  EXPECT_EQ(finished.code, 0) << line << ": " << finished.err;
  return nlohmann::json::parse(finished.out)["excess_bits"];
}

void expect_nominal(const std::string& line) {
  const Bits bits = audit(line);
  EXPECT_GE(bits.size(), 3U);
  for (const auto& [node, excess] : bits) EXPECT_EQ(excess, 0) << line << ": " << node;
}

constexpr double kDigits = 5e-7;

TEST(Audit, NaiveRevealsTheIntersection) {
  EXPECT_NEAR(audit("--scheme naive --parties 3 --items 2")["leader"], 0.050705, kDigits);
  EXPECT_NEAR(audit("--scheme naive --parties 3 --items 3 --as-published")["leader"], 0.441643,
              kDigits);
}

TEST(Audit, CatchesTheStarsSingleMultiplier) {
  const std::string star = "--scheme paper --topology star --parties 3 ";
  EXPECT_NEAR(audit(star + "--items 2 --weaken one-multiplier")["leader"], 0.139370, kDigits);
  EXPECT_NEAR(audit(star + "--items 3 --as-published")["leader"], 0.052779, kDigits);
}

TEST(Audit, FreshMultipliersLeaveOnlyTheCountOfQueries) {
  const std::string star = "--scheme paper --topology star --parties 3 ";
  Bits small = audit(star + "--items 2");
  EXPECT_EQ(small["leader"], 0);
  EXPECT_NEAR(small["p3-2"], 1.223496, kDigits);
  Bits common = audit(star + "--items 3 --common-only");
  EXPECT_EQ(common["leader"], 0);
  EXPECT_NEAR(common["p2-1"], 0.743124, kDigits);
  EXPECT_EQ(audit(star + "--items 2 --levels 2 --replicas 3")["leader"], 0);
}

TEST(Audit, TwoParties) {
  Bits small = audit("--scheme paper --parties 2 --items 2");
  Bits published = audit("--scheme paper --parties 2 --items 3 --as-published");
  EXPECT_EQ(small["leader"] + published["leader"], 0);
  EXPECT_NEAR(small["p2-1"], 0.75, kDigits);
  Bits common = audit("--scheme paper --parties 2 --items 3 --common-only");
  EXPECT_EQ(common["leader"], 0);
  EXPECT_NEAR(common["p2-2"], 0.486486, kDigits);
  // Leaving out the last probe also tells a replica that the leader's set ends there.
  EXPECT_GT(published["p2-2"], common["p2-2"]);
}

TEST(Audit, TheSieveAndThePapersRingAreNominalInEveryEnding) {
  for (const std::string job :
       {"--scheme sieve", "--scheme sieve --topology star", "--scheme paper"}) {
    for (const std::string ending : {"", "--levels 2", "--operation intersect", "--operation count",
                                     "--threshold 1", "--threshold 2"}) {
      std::string line = job;
      expect_nominal(line.append(" --parties 3 --items 2 ").append(ending));
    }
  }
  expect_nominal("--scheme paper --parties 3 --items 3 --levels 2,1 --replicas 3");
}

TEST(Audit, SharesIsNominalInEveryEnding) {
  for (const std::string ending :
       {"", "--operation intersect", "--operation count", "--threshold 1"}) {
    expect_nominal("--scheme shares --parties 3 --items 1 " + ending);
    expect_nominal("--scheme shares --parties 3 --items 1 --helpers 2 " + ending);
    expect_nominal("--scheme shares --parties 2 --items 2 " + ending);
  }
}

TEST(Audit, CatchesBrokenRandomness) {
  EXPECT_NEAR(audit("--parties 3 --items 2 --weaken no-multiplier")["leader"], 0.050705, kDigits);
  EXPECT_NEAR(audit("--parties 3 --items 2 --topology star --weaken no-seal")["leader"], 0.708177,
              kDigits);
  EXPECT_NEAR(
      audit("--scheme shares --parties 3 --items 1 --operation intersect --weaken no-opening-pad")
          ["leader"],
      0.508271, kDigits);
  expect_failure(run_audit("--parties 3 --items 2 --weaken no-seal"), 2, {"never uses"});
  EXPECT_GT(audit("--parties 3 --items 2 --weaken no-pad")["p3-1"], 0.1);
}

TEST(Audit, CoalitionsLeakJustWhereTheDocsSay) {
  Bits sieve = audit(
      "--parties 3 --items 2 --coalition p2-1,p3-1 --coalition p2-1,p2-2 --coalition leader,p3-1");
  EXPECT_EQ(sieve["p2-1+p3-1"], 0);
  EXPECT_GT(sieve["p2-1+p2-2"], 0.1);
  EXPECT_GT(sieve["leader+p3-1"], 0.01);
  EXPECT_GT(audit("--parties 3 --items 2 --coalition p2-1,p3-2")["p2-1+p3-2"], 0.1);
  Bits shares = audit(
      "--scheme shares --parties 3 --items 1 --helpers 2 --coalition leader,p2 --coalition "
      "helper1,p2 "
      "--coalition leader,helper1 --coalition helper1,helper2");
  EXPECT_EQ(shares["leader+p2"] + shares["helper1+p2"], 0);
  EXPECT_GT(shares["leader+helper1"], 0.1);
  EXPECT_GT(shares["helper1+helper2"], 0.1);
}

TEST(Audit, AJobTooLargeIsRefused) {
  expect_failure(run_audit("--parties 3 --items 1000000"), 2, {"too large"});
  expect_failure(run_audit("--scheme shares --parties 3 --items 3"), 2, {"too large"});
}

// docs/audit.md has the largest jobs, which take minutes.
TEST(Audit, EveryQuestionIsNominal) {
  for (const std::string job :
       {"--parties 3 --items 2 --top 2 --scheme sieve",
        "--parties 2 --items 3 --top 2 --levels 1,2 --scheme shares",
        "--parties 3 --items 2 --quorum 2", "--parties 3 --items 1 --quorum 2 --require 2",
        "--parties 3 --items 1 --most", "--parties 2 --items 1 --minimize-total r --scale -1:0"})
    expect_nominal(job);
}

TEST(Audit, CatchesAnOpeningThatReusesAPad) {
  EXPECT_GT(
      audit("--scheme shares --parties 2 --items 3 --top 2 --levels 1,2 --weaken one-opening-pad")
          ["leader"],
      0.01);
}

TEST(Audit, PairAndTrioAreNominalGivenTheirBoxes) {
  for (const std::string job :
       {"pair --parties 2 --items 3 --top 2", "pair --parties 2 --items 2 --most",
        "pair --parties 2 --items 2 --threshold 1",
        "pair --parties 2 --items 1 --maximize-total r --scale 0:1",
        "pair --parties 3 --items 1 --quorum 2 --helpers 1", "trio --parties 3 --items 1",
        "trio --parties 3 --items 1 --quorum 2", "trio --parties 2 --items 2 --levels 2"}) {
    for (const auto& [node, excess] : audit("--scheme " + job))
      EXPECT_EQ(excess, 0) << job << ": " << node;
  }
  EXPECT_THAT(run_audit("--scheme pair --parties 2 --items 1").out,
              HasSubstr("the equality test are ideal boxes"));
  EXPECT_GT(audit("--scheme pair --parties 3 --items 1 --coalition leader,p2")["leader+p2"], 0.1);
  EXPECT_GT(audit("--scheme trio --parties 3 --items 1 --coalition p2,p3")["p2+p3"], 0.1);
  EXPECT_GT(audit("--scheme trio --parties 3 --items 1 --weaken no-pad")["leader"], 0.01);
}

}  // namespace
}  // namespace dofsp::test
