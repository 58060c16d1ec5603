#include <nlohmann/json.hpp>

#include "support/checks.h"
#include "support/cluster.h"

namespace dofsp::test {
namespace {

// Parsing also fails if anything follows the one object.
nlohmann::json expect_json_error(const Finished& finished, int code, const std::string& words) {
  EXPECT_EQ(finished.code, code);
  nlohmann::json json = nlohmann::json::parse(finished.out);
  EXPECT_EQ(json["status"], "error");
  EXPECT_EQ(json["exit_code"], code);
  EXPECT_THAT(json["error"].get<std::string>(), HasSubstr(words));
  EXPECT_THAT(finished.err, HasSubstr(words));
  return json;
}

TEST(Json, AnErrorIsOneObjectToo) {
  expect_json_error(run({"solve", "--json", "--catalog", "no\xFF\"\x1b", "a", "b"}), 2,
                    "cannot read");
  expect_json_error(run({"solve", "--frob", "--json"}), 2, "--frob");
  expect_json_error(run({"plan", "--json"}), 2, "--parties");
  expect_json_error(run({"serve", "--json", "--job", "j", "--key", "\xFF"}), 2, "cannot read");
  expect_json_error(Cluster::venues().lead("count", {"--json", "--timeout", "1"}), 3,
                    "bob-1 cannot be reached");
  EXPECT_EQ(run({"solve", "--", "--json"}).out, "");
}

TEST(Json, CheckListsEveryNode) {
  Cluster cluster = Cluster::venues({"--scheme", "shares", "--helpers", "hub", "--max-runs", "1"});
  cluster.start("hub");
  const auto nodes = expect_json_error(cluster.lead("check", {"--json", "--timeout", "1"}), 3,
                                       "bob cannot be reached")["nodes"];
  EXPECT_EQ(nodes[0]["ok"], false);
  EXPECT_EQ(nodes[1], nlohmann::json({{"name", "hub"},
                                      {"address", cluster.member("hub").address},
                                      {"fingerprint", cluster.member("hub").key.fingerprint()},
                                      {"ok", true},
                                      {"runs_left", 1}}));
  cluster.start("bob");
  expect_json_error(cluster.lead("check", {"--json"}), 3, "no submission has come");
  EXPECT_EQ(run(cluster.command("submit", "carol")).code + cluster.lead().code, 0);
  const Finished sound = cluster.lead("check", {"--json"});
  EXPECT_EQ(sound.code, 0);
  const auto json = nlohmann::json::parse(sound.out);
  EXPECT_EQ(json["status"], "ok");
  EXPECT_THAT(json["warnings"][0].get<std::string>(), HasSubstr("spent its run limit"));
}

}  // namespace
}  // namespace dofsp::test
