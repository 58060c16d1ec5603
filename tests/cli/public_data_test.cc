#include <nlohmann/json.hpp>

#include "support/checks.h"

namespace dofsp::test {
namespace {

class PublicData : public testing::TestWithParam<std::tuple<std::string, std::string>> {
 protected:
  void SetUp() override { SKIP_WITHOUT_PUBLIC_DATA(); }

  static Finished ask(const Words& words) {
    return run(words + Words{"--json", "--scheme", std::get<0>(GetParam()), "--topology",
                             std::get<1>(GetParam())});
  }
  static void expect_best(const Words& job, const std::string& item, const std::string& score) {
    const auto result = nlohmann::json::parse(ask(Words{"solve"} + job).out);
    EXPECT_EQ(result["items"], nlohmann::json(Words{item}));
    EXPECT_EQ(result["score"], score);
  }
  static void expect_count(const Words& job, std::size_t count) {
    EXPECT_EQ(nlohmann::json::parse(ask(Words{"intersect"} + job).out)["items"].size(), count);
    const Finished counted = ask(Words{"count"} + job);
    if (GetParam() == ParamType{"paper", "star"}) return expect_failure(counted, 2, {"sieve"});
    EXPECT_EQ(nlohmann::json::parse(counted.out)["count"], count);
  }
  static Words airlines(const Words& codes) {
    Words job = {"--catalog", public_data("airports/airports.csv")};
    for (const std::string& code : codes) job.push_back(public_data("airports/" + code + ".txt"));
    return job;
  }
};

TEST_P(PublicData, CloudRegions) {
  Words job = {"--catalog"};
  for (const std::string name :
       {"carbon-2024", "a2-highgpu-1g", "c3-standard-4", "m3-ultramem-32", "nvidia-l4"}) {
    job.push_back(public_data("cloud-regions/" + name + ".csv"));
  }
  expect_best(job + Words{"--minimize", "Grid carbon intensity (gCO2eq / kWh)"}, "us-west1",
              "79.23");
  expect_count(job, 7);
}

TEST_P(PublicData, Airports) {
  const Words three = airlines({"LH", "AF", "BA"});
  const Words six = airlines({"LH", "AF", "BA", "KL", "TK", "EK"});
  expect_best(three + Words{"--maximize", "inbound_routes"}, "ATL", "911");
  expect_best(three + Words{"--minimize", "altitude_ft"}, "RTM", "-15");
  expect_best(six + Words{"--maximize", "inbound_routes"}, "PEK", "534");
  expect_count(three, 118);
  expect_count(six, 55);
  const Finished none = ask(Words{"solve"} + airlines({"FR", "WN"}));
  EXPECT_EQ(none.code, 1);
  EXPECT_THAT(none.out, HasSubstr("infeasible"));
}

INSTANTIATE_TEST_SUITE_P(Schemes, PublicData,
                         testing::Combine(testing::Values("sieve", "shares", "paper", "naive"),
                                          testing::Values("ring", "star")),
                         [](const auto& job) {
                           return std::get<0>(job.param) + "_" + std::get<1>(job.param);
                         });

}  // namespace
}  // namespace dofsp::test
