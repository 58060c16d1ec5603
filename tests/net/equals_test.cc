#include <csignal>
#include <filesystem>

#include "support/own_lead.h"

namespace dofsp::test {
namespace {

class NetworkEquals : public testing::TestWithParam<std::string> {
 protected:
  void SetUp() override {
    cluster_.start_all();
    cluster_.submit_all();
  }

  Cluster cluster_ = Cluster::venues({"--scheme", GetParam(), "--max-runs", "3"});
};

TEST_P(NetworkEquals, TheRunLimitOutlastsARestartAndCountsAnAbort) {
  EXPECT_EQ(cluster_.lead().out, "Town Library\n");
  cluster_.start_all();
  {
    OwnLead aborted(cluster_);
    aborted.confer();
    ASSERT_TRUE(cluster_.nodes["bob"]->says("result: "));
  }
  // It had the result, whatever the leader did next.
  EXPECT_TRUE(cluster_.nodes["bob"]->says("ended early, after its opening"));
  EXPECT_EQ(cluster_.nodes["bob"]->out(), "Town Library\n");
  cluster_.start_all();
  EXPECT_THAT(cluster_.lead("check").out, HasSubstr("1 run left"));
  EXPECT_EQ(cluster_.lead().out, "Town Library\n");
  expect_failure(cluster_.lead(), 3, {"run limit is spent"});
  expect_failure(cluster_.lead("count"), 3, {"not allowed"});
}

// The same id and messages meet new coins at the others, also after a restart.
TEST_P(NetworkEquals, AReplayedRunIsCaught) {
  const std::string run = net::new_run_id();
  std::vector<std::pair<NodeId, Message>> recorded;
  OwnLead(cluster_, run).confer([&](NodeId to, Message& message) {
    recorded.emplace_back(to, message);
    return true;
  });
  cluster_.start_all();
  OwnLead again(cluster_, run);
  EXPECT_THAT(error_of<PeerError>([&] {
                for (const auto& [to, message] : recorded) again.session.send(to, message);
                for (;;) again.session.receive(1);
              }),
              HasSubstr("refused: cheating"));
  EXPECT_EQ(cluster_.nodes["bob"]->out(), "");
}

TEST_P(NetworkEquals, ANodeThatCatchesACheatLogsItAndSaysWhatFailed) {
  OwnLead cheat(cluster_);
  const std::string error = error_of<PeerError>([&] {
    cheat.confer([](NodeId, Message& message) {
      if (message.kind == Kind::kShare || message.kind == Kind::kColumns)
        std::ranges::fill(message.body, 'x');
      return true;
    });
  });
  const std::string cause =
      GetParam() == "pair"
          ? "cheating: the columns of a batch of OTs are not consistent; alice broke"
          : "cheating: the two copies of an opened share differ; alice or carol broke";
  EXPECT_THAT(error, HasSubstr("bob refused: " + cause));
  EXPECT_TRUE(cluster_.nodes["bob"]->says(cause));
  EXPECT_EQ(cluster_.lead().out, "Town Library\n");
}

TEST_P(NetworkEquals, TheLogSaysIfALeaderLeftWithAnOpening) {
  EXPECT_THROW(OwnLead(cluster_).confer([&](NodeId, Message& message) {
    if (message.kind != Kind::kShare || message.body.size() != 1) return true;
    // Bob needs nothing more from her to give his share.
    std::this_thread::sleep_for(net::kTick);
    throw PeerError("she leaves");
  }),
               PeerError);
  EXPECT_TRUE(cluster_.nodes["bob"]->says("ended early, after its opening"));
}

TEST_P(NetworkEquals, ALeaderThatDiesLeavesTheOthersServing) {
  cluster_.nodes["bob"]->signal(SIGSTOP);
  {
    const Process leader(program(cluster_.command("solve", "alice", {"--timeout", "60"})));
    ASSERT_TRUE(leader.says("waiting for bob"));
  }
  cluster_.nodes["bob"]->signal(SIGCONT);
  EXPECT_EQ(cluster_.lead().out, "Town Library\n");
}

TEST_P(NetworkEquals, PadsAreRefusedWithTheReason) {
  expect_failure(run({"init", cluster_.files.path("other"), "--scheme", GetParam(), "--parties",
                      "a,b,c", "--catalog", cluster_.job.catalog_file, "--randomness", "pads"}),
                 2, {"computation", "--scheme shares"});
  expect_failure(run({"pads", "--job", cluster_.job_file()}), 2,
                 {"computation", "--scheme shares"});
}

INSTANTIATE_TEST_SUITE_P(Network, NetworkEquals, testing::Values("pair", "trio"),
                         [](const auto& scheme) { return scheme.param; });

// The guide's five commands, in a folder for each host, with its three transfers.
TEST(Network, TwoHostsGetFromKeysToAnAnswer) {
  const Scratch alice, bob;
  ASSERT_EQ(run({"keygen", alice.path("alice")}).code, 0);
  ASSERT_EQ(run({"keygen", bob.path("bob")}).code, 0);
  std::filesystem::copy(bob.path("bob.pub"), alice.path(""));
  const Finished made =
      run({"init", alice.path(""), "--parties", "alice,bob", "--catalog",
           example("venues/venues.csv"), "--minimize", "price", "--node", alice.path("alice.pub"),
           "--node", alice.path("bob.pub") + "=127.0.0.1:" + std::to_string(reserve_ports())});
  EXPECT_THAT(made.err, HasSubstr("chose --scheme pair"));
  for (const std::string file : {"job.toml", "catalog.csv"})
    std::filesystem::copy(alice.path(file), bob.path(""));
  const Process server(program({"serve", "--job", bob.path("job.toml"), "--key",
                                bob.path("bob.key"), example("venues/bob.txt")}));
  ASSERT_TRUE(server.says("listening"));
  EXPECT_EQ(run({"solve", "--job", alice.path("job.toml"), "--key", alice.path("alice.key"),
                 example("venues/alice.txt")})
                .out,
            "Glasshouse\nTown Library\n");
  EXPECT_EQ(server.out(), "Glasshouse\nTown Library\n");
}

TEST(Network, InitLeadsANewcomerToAScheme) {
  const Scratch files;
  for (const std::string name : {"a", "b", "c"}) run({"keygen", files.path(name)});
  const auto init = [&](const std::string& folder, const Words& more) {
    return run(Words{"init", files.path(folder), "--parties", "a,b,c", "--catalog",
                     example("venues/venues.csv")} +
               more)
        .err;
  };
  EXPECT_THAT(init("plain", {}), HasSubstr("--scheme pair or --scheme trio needs no replicas"));
  EXPECT_EQ(net::read_job(files.path("plain/job.toml")).scheme, Scheme::kSieve);
  const Words nodes = {"--node", files.path("a.pub"), "--node",
                       files.path("b.pub") + "=b.example:1", "--node"};
  EXPECT_THAT(init("two", nodes + Words{files.path("c.pub") + "=c.example:1"}),
              HasSubstr("chose --scheme trio"));
  EXPECT_THAT(init("one", nodes + Words{files.path("c.pub")}), HasSubstr("chose --scheme pair"));
}

}  // namespace
}  // namespace dofsp::test
