#include <sys/stat.h>

#include <regex>

#include "support/checks.h"
#include "support/cluster.h"

namespace dofsp::test {
namespace {

TEST(Job, InitWritesAJobFromPublicPartsAlone) {
  const Scratch files;
  Words init = {"init",       files.path("job"),
                "--parties",  "a,b",
                "--catalog",  files.write("c", "i,\"s\"\"\\\"\nx,1\n"),
                "--maximize", "s\"\\"};
  for (const std::string name : {"a", "b-1", "b-2"}) {
    expect_failure(run(init + Words{"--node", files.path("none.pub")}), 2, {"none.pub"});
    const Finished made = run({"keygen", files.path(name)});
    EXPECT_EQ(made.out, read_file(files.path(name + ".pub")));
    EXPECT_EQ(std::filesystem::status(files.path(name + ".key")).permissions(),
              std::filesystem::perms(0600));
    init = init + Words{"--node", files.path(name + ".pub") +
                                      (name == "a" ? "" : "=" + name + ".example:7400")};
    if (name == "b-1") expect_failure(run(init), 2, {"no public key for b-2"});
  }
  expect_failure(run({"keygen", files.path("a")}), 2, {"exists already"});
  expect_failure(run(init + Words{"--node", files.path("a.key")}), 2, {"private key"});
  EXPECT_EQ(run(init).code, 0);
  expect_failure(run(init), 2, {"exists already"});
  EXPECT_FALSE(std::filesystem::exists(files.path("job/keys")));
  const net::JobSpec job = net::read_job(files.path("job/job.toml"));
  EXPECT_EQ(job.catalog.score_column, "s\"\\");
  EXPECT_EQ(job.members[2].address, "b-2.example:7400");
  EXPECT_EQ(job.find(net::Identity::load(files.path("b-1.key")).public_key().pem()), 1U);
}

TEST(Job, MistakesAreNamedWithTheirLine) {
  const Cluster cluster = Cluster::venues();
  const auto problem = [&](const std::string& from, const std::string& to) {
    const std::string edited = std::regex_replace(read_file(cluster.job_file()), std::regex(from),
                                                  to, std::regex_constants::format_first_only);
    return error_of([&] { net::read_job(cluster.files.write("edited", edited)); });
  };
  EXPECT_THAT(problem("version = 2", "version = 3"),
              HasSubstr(":2: this dofsp reads the format up to version 2"));
  std::string deep;
  for (int part = 0; part < 50'000; ++part) deep += "a.";
  EXPECT_THAT(problem("max_runs", deep + "a"), HasSubstr("limit of 16 dotted parts"));
  EXPECT_THAT(problem("max_runs", "max_run"), HasSubstr("'max_run' is not a key"));
  EXPECT_THAT(problem("max_runs = 10", "max_runs = -1"), HasSubstr("whole number"));
  EXPECT_THAT(problem("\"sieve\"", "sieve"), HasSubstr(":4: this is not valid TOML"));
  EXPECT_THAT(problem("127.0.0.1:", "unix:/"), HasSubstr("not an address"));
  EXPECT_THAT(problem("public-1:(.{200}).", "public-1:$1"), HasSubstr("not a whole public key"));
  EXPECT_THAT(problem("party = \"bob\"", "party = \"alice\""), HasSubstr("leader's party"));
  EXPECT_THAT(problem("party = \"bob\"", "party = \"dave\""), HasSubstr("one replica"));
  EXPECT_THAT(problem("\"replica\"", "\"leader\""), HasSubstr("exactly one leader"));
  EXPECT_THAT(problem("\"bob-2\"", "\"../x\""), HasSubstr("cannot be a name"));
}

TEST(Job, AKeyGivenAsASetIsNotQuoted) {
  Cluster cluster = Cluster::venues();
  cluster.sets["alice"] = cluster.key_file("alice");
  const Finished finished = cluster.lead();
  expect_failure(finished, 2, {"this is a private key"});
  EXPECT_THAT(finished.err, Not(HasSubstr("MIG")));
}

TEST(Job, InitWritesTheOldestVersionThatIsAsSafe) {
  EXPECT_EQ(Cluster::venues().job.version, 2U);
  EXPECT_EQ(Cluster::venues({"--scheme", "shares", "--randomness", "pads"}).job.version, 2U);
  EXPECT_EQ(Cluster::venues({"--scheme", "shares"}).job.version, 1U);
  EXPECT_EQ(Cluster::venues({"--job-version", "1"}).job.version, 1U);
}

TEST(Job, CopiesOfDifferentVersionsDisagree) {
  Cluster cluster = Cluster::venues({"--job-version", "1"});
  cluster.start_all();
  cluster.files.write("job/job.toml", std::regex_replace(read_file(cluster.job_file()),
                                                         std::regex("version = 1"), "version = 2"));
  expect_failure(cluster.lead(), 3, {"differs in 'version'"});
  cluster.start_all();
  EXPECT_EQ(cluster.lead().out, "Town Library\n");
}

}  // namespace
}  // namespace dofsp::test
