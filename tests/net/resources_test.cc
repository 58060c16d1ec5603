#include <netinet/in.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <unistd.h>

#include "support/checks.h"
#include "support/cluster.h"

namespace dofsp::test {
namespace {

namespace fs = std::filesystem;

TEST(Resources, ANodeOutOfDescriptorsSaysSoAndServesOn) {
  Cluster cluster = Cluster::venues({"--scheme", "shares"});
  const Process bob(limited("-n 64", cluster.command("serve", "bob")));
  cluster.start("carol");
  ASSERT_TRUE(bob.says("listening"));
  const sockaddr_in address{AF_INET,
                            htons(std::stoi(cluster.member("bob").address.substr(10))),
                            {htonl(INADDR_LOOPBACK)},
                            {}};
  std::vector<int> sockets(80);
  for (int& each : sockets) {
    each = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    ASSERT_EQ(connect(each, reinterpret_cast<const sockaddr*>(&address), sizeof address), 0);
  }
  EXPECT_TRUE(bob.says("raise the limit of 64 open files"));
  for (const int each : sockets) close(each);
  EXPECT_EQ(cluster.lead().out, "Town Library\n");
}

TEST(Resources, TheSoftLimitIsRaisedAndAHardOneBlamesNoPeer) {
  Cluster cluster = Cluster::venues({"--scheme", "paper", "--replicas", "8"});
  cluster.start_all();
  for (const std::string verb : {"solve", "check"})
    expect_failure(Process(limited("-n 20", cluster.command(verb, "alice"))).wait(), 2,
                   {"calling 16 nodes", "ulimit -n"});
  EXPECT_EQ(Process(limited("-S -n 20", cluster.command("solve", "alice"))).wait().out,
            "Town Library\n");
}

// A limit on the size of files stands in for a full disk.
TEST(Resources, AFailedWriteLeavesNothingToBlockARetry) {
  const Scratch files;
  std::string catalog = "item\n";
  for (int item = 0; item < 100; ++item) catalog += "i" + std::to_string(item) + "\n";
  const Words init = {"init",  files.path("new/job"), "--parties",
                      "a,b,c", "--catalog",           files.write("c", catalog)};
  for (const auto& [limit, words] :
       {std::pair<std::string, Words>{"-f 0", {"keygen", files.path("new/k")}},
        {"-f 0", init},
        {"-f 1", init},
        {"-f 1", init + Words{"--randomness", "pads"}}}) {
    EXPECT_EQ(Process(limited(limit, words)).wait().code, 2);
    EXPECT_FALSE(fs::exists(files.path("new")));
    EXPECT_EQ(run(words).code, 0);
    fs::remove_all(files.path("new"));
  }
}

TEST(Resources, ANodeThatCannotWriteFailsCheckAndCostsNoRun) {
  Cluster cluster = Cluster::venues({"--scheme", "shares"});
  EXPECT_EQ(Process(limited("-f 1", cluster.command("serve", "bob"))).wait().code, 2);
  cluster.start_all();
  rlimit limit{0, RLIM_INFINITY};
  ASSERT_EQ(prlimit(cluster.nodes["bob"]->id(), RLIMIT_FSIZE, &limit, nullptr), 0);
  const Finished check = cluster.lead("check");
  EXPECT_EQ(check.code, 3);
  EXPECT_THAT(check.err, HasSubstr("bob refused: bob.state: cannot use the node's state"));
  expect_failure(cluster.lead(), 3, {"bob.state"});
  limit.rlim_cur = RLIM_INFINITY;
  ASSERT_EQ(prlimit(cluster.nodes["bob"]->id(), RLIMIT_FSIZE, &limit, nullptr), 0);
  EXPECT_THAT(cluster.lead("check").out, AllOf(HasSubstr("10 runs"), Not(HasSubstr("9 runs"))));
}

TEST(Resources, ANodeListensOnAWildcardOrAName) {
  Cluster cluster = Cluster::venues({"--scheme", "shares"});
  cluster.start("bob", {"--listen", "localhost" + cluster.member("bob").address.substr(9)});
  cluster.start("carol", {"--listen", "0.0.0.0" + cluster.member("carol").address.substr(9)});
  EXPECT_EQ(cluster.lead().out, "Town Library\n");
}

}  // namespace
}  // namespace dofsp::test
