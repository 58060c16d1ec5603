#include <filesystem>

#include "support/checks.h"
#include "support/cluster.h"

namespace dofsp::test {
namespace {

std::string new_key(const Cluster& cluster, const std::string& path) {
  EXPECT_EQ(run({"keygen", cluster.files.path(path)}).code, 0);
  return cluster.files.path(path + ".pub");
}

Finished add_to(Cluster& cluster, const Words& more) {
  Finished finished = run(Words{"add", "--job", cluster.job_file()} + more);
  cluster.job = net::read_job(cluster.job_file());
  return finished;
}

TEST(Add, ASubmitterCountsAndTheJobKeepsItsTextAndItsRuns) {
  Cluster cluster = Cluster::venues({"--scheme", "pair"});
  cluster.start_all();
  cluster.submit_all();
  ASSERT_EQ(cluster.lead().out, "Town Library\n");
  const std::string before = read_file(cluster.job_file()) + "# our own note";
  cluster.files.write("job/job.toml", before);
  ASSERT_EQ(add_to(cluster, {"--node", new_key(cluster, "job/keys/dave")}).code, 0);
  EXPECT_THAT(read_file(cluster.job_file()), testing::StartsWith(before + "\n"));
  EXPECT_EQ(read_file(cluster.job_file() + ".old"), before);
  cluster.sets["dave"] = cluster.files.write("dave", "Riverside Studio\n");
  cluster.start_all();
  cluster.submit_all();
  EXPECT_EQ(cluster.lead().out, "Riverside Studio\n");
  EXPECT_THAT(cluster.lead("check").out, HasSubstr("8 runs left"));
}

TEST(Add, APartyJoinsARingWithItsReplicas) {
  Cluster cluster = Cluster::venues();
  const int port = reserve_ports();
  const auto replica = [&](int lane) {
    return new_key(cluster, "job/keys/dave-" + std::to_string(lane)) +
           "=127.0.0.1:" + std::to_string(port + lane);
  };
  const std::string first = replica(1);
  expect_failure(add_to(cluster, {"--node", first}), 2, {"dave has one replica"});
  ASSERT_EQ(add_to(cluster, {"--node", first, "--node", replica(2)}).code, 0);
  cluster.sets["dave"] = cluster.files.write("dave", "Riverside Studio\n");
  cluster.start_all();
  EXPECT_EQ(cluster.lead().out, "Riverside Studio\n");
}

TEST(Add, AnInvitedPersonGetsTheLinkThatInvitePrints) {
  Cluster cluster = Cluster::venues({"--scheme", "trio"});
  const Words url = {"--url", "https://vote.example"};
  const Finished added = add_to(cluster, Words{"--invite", "Zoë Ng"} + url);
  const std::string link =
      run(Words{"invite", "--job", cluster.job_file(), "--key", cluster.key_file("zoe-ng")} + url)
          .out;
  EXPECT_THAT(link, testing::StartsWith("https://vote.example/#zoe-ng/"));
  // The secret is the same, and its signature is made anew.
  EXPECT_THAT(added.out, HasSubstr("Zoë Ng," + link.substr(0, link.find("ng/") + 24)));
  expect_failure(add_to(cluster, Words{"--invite", "zoë ng"} + url), 2, {"named twice"});
}

TEST(Add, AReplacedKeyNoLongerServes) {
  Cluster cluster = Cluster::venues({"--scheme", "trio"});
  const std::string key = new_key(cluster, "new/alice");
  ASSERT_EQ(add_to(cluster, {"--replace", "--node", key}).code, 0);
  cluster.start_all();
  expect_failure(cluster.lead(), 2, {"unknown key"});
  std::filesystem::rename(cluster.files.path("new/alice.key"), cluster.key_file("alice"));
  EXPECT_EQ(cluster.lead().out, "Town Library\n");
  EXPECT_THAT(add_to(cluster, {"--replace", "--node", new_key(cluster, "new/bob")}).err,
              AllOf(HasSubstr("bob must put bob.state"), HasSubstr("job.toml.old2")));
}

TEST(Add, AFrozenJobSaysToGoBack) {
  Cluster cluster = Cluster::venues({"--scheme", "pair", "--min-answers", "3"});
  const std::string erin = new_key(cluster, "erin");
  ASSERT_EQ(add_to(cluster, {"--node", new_key(cluster, "dave")}).code, 0);
  cluster.start_all();
  ASSERT_EQ(run(cluster.command("submit", "carol")).code, 0);
  ASSERT_EQ(cluster.lead().out, "Town Library\n");
  EXPECT_THAT(add_to(cluster, {"--node", erin}).err, HasSubstr("go back to the old file"));
  cluster.start_all();
  expect_failure(cluster.lead(), 3, {"frozen", "back as it was"});
  std::filesystem::rename(cluster.job_file() + ".old2", cluster.job_file());
  cluster.start_all();
  EXPECT_EQ(cluster.lead().out, "Town Library\n");
}

TEST(Add, ARefusalChangesNothing) {
  Cluster cluster = Cluster::venues({"--scheme", "trio"});
  const std::string before = read_file(cluster.job_file()), dave = new_key(cluster, "dave"),
                    bob = new_key(cluster, "bob");
  for (const auto& [words, cause] : std::vector<std::pair<Words, std::string>>{
           {{}, "no key is given"},
           {{"--node", dave, "--node", bob}, "add --replace"},
           {{"--node", dave, "--node", dave}, "the same"},
           {{"--node", dave + "=host:1"}, "drop its address"},
           {{"--replace", "--node", bob, "--node", dave}, "no node named 'dave'"},
           {{"--invite", "Erin"}, "--url"},
           {{"--invite", "Erin", "--url", "http://vote.example"}, "https"}}) {
    expect_failure(add_to(cluster, words), 2, {cause});
    EXPECT_EQ(read_file(cluster.job_file()), before);
  }
  EXPECT_FALSE(std::filesystem::exists(cluster.key_file("erin")));
}

}  // namespace
}  // namespace dofsp::test
