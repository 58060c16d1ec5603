#include <grpcpp/generic/generic_stub.h>
#include <grpcpp/grpcpp.h>

#include <future>

#include "support/checks.h"
#include "support/cluster.h"
#include "support/wire.h"

namespace dofsp::test {
namespace {

using net::Frame;

// The scheme, and the node under test.
class Refusals : public testing::TestWithParam<std::pair<std::string, std::string>> {
 protected:
  void SetUp() override { cluster_.start_all(); }

  void TearDown() override {
    for (const auto& [name, node] : cluster_.nodes) EXPECT_TRUE(node->running()) << name;
  }

  // Sends frames under any key, and returns why the call ended.
  std::string call(const net::Identity& identity, const std::vector<Frame>& frames) {
    net::Call call(identity, cluster_.member(node_), net::kDefaultTimeout);
    if (const auto cause = call.open()) return *cause;
    for (const Frame& frame : frames) call.write(frame);
    for (Frame frame; call.read(frame);) {
      if (frame.has_failure()) return frame.failure().cause();
    }
    return call.finish();
  }

  // One request and one reply, as raw bytes.
  std::string raw_call(const std::string& method, const std::string& request) {
    grpc::ChannelArguments arguments;
    arguments.SetSslTargetNameOverride(net::kTlsName);
    arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
    const net::MemberSpec& member = cluster_.member(node_);
    grpc::GenericStub stub(grpc::CreateCustomChannel(
        member.address,
        grpc::SslCredentials(
            {member.key.pem(), alice_.identity.private_pem(), alice_.member().key.pem()}),
        arguments));
    grpc::ClientContext context;
    const grpc::Slice slice(request);
    const grpc::ByteBuffer in(&slice, 1);
    grpc::ByteBuffer out;
    std::promise<grpc::Status> status;
    stub.UnaryCall(&context, method, {}, &in, &out,
                   [&](const grpc::Status& done) { status.set_value(done); });
    const grpc::Status done = status.get_future().get();
    grpc::Slice reply;
    if (!done.ok() || !out.DumpToSingleSlice(&reply).ok()) return done.error_message();
    return {reply.begin(), reply.end()};
  }

  // Starts a real run, and sends one message out of turn.
  std::string in_a_run(const Message& message) {
    return error_of<PeerError>([&] {
      net::Session session(alice_, net::servers_of(alice_.layout));
      start_run(alice_, session);
      const NodeId target = *alice_.job.find(cluster_.member(node_).key.pem());
      if (alice_.job.scheme == Scheme::kShares)
        session.send(target, {Kind::kSeed, {}, 0, 0, Bytes(64, 's')});
      session.send(target, message);
      session.receive(target);
    });
  }

  Frame hello(wire::Hello::Purpose purpose = wire::Hello::RUN) {
    return net::make_hello(alice_, purpose, net::new_run_id());
  }

  const std::string node_ = GetParam().second;
  Cluster cluster_ = Cluster::venues({"--scheme", GetParam().first, "--max-runs", "3"});
  net::Membership alice_ = cluster_.membership("alice");
};

TEST_P(Refusals, AnUnknownKey) {
  EXPECT_THAT(call(net::Identity::generate("alice"), {hello()}), HasSubstr("unknown key"));
  const Cluster other = Cluster::venues();
  expect_failure(run({"check", "--job", cluster_.job_file(), "--key", other.key_file("alice")}), 2,
                 {"unknown key"});
}

TEST_P(Refusals, AnImpostorAtANodesAddress) {
  cluster_.kill(node_);
  Cluster other = Cluster::venues({"--scheme", GetParam().first});
  other.start(node_, {"--listen", cluster_.member(node_).address});
  expect_failure(cluster_.lead(), 3, {node_, "does not hold the key"});
}

TEST_P(Refusals, AKnownKeyInTheWrongRole) {
  expect_failure(run(cluster_.command("solve", node_)), 3, {"wrong role", "only the leader"});
  expect_failure(cluster_.lead("serve"), 2, {"wrong role"});
  EXPECT_THAT(call(alice_.identity, {hello(wire::Hello::LINK)}), HasSubstr("wrong role"));
  EXPECT_THAT(call(alice_.identity, {hello(wire::Hello::SUBMIT)}), HasSubstr("wrong role"));
  EXPECT_EQ(run(cluster_.command("check", node_)).code, 0);
}

TEST_P(Refusals, AnotherCatalogJobOrVersion) {
  Frame newer = hello();
  newer.mutable_hello()->set_version(2);
  EXPECT_THAT(call(alice_.identity, {newer}), HasSubstr("wire version"));
  alice_.job.allowed.push_back(Operation::kIntersect);
  EXPECT_THAT(call(alice_.identity, {hello()}), HasSubstr("differs in 'allow'"));
  cluster_.start(
      node_, {"--catalog",
              cluster_.files.write("c", read_file(cluster_.job.catalog_file) + "Barn,1,1,1\n")});
  expect_failure(cluster_.lead(), 3, {node_, "another catalog"});
}

TEST_P(Refusals, AnOperationNotAllowed) {
  expect_failure(cluster_.lead("intersect"), 3, {"intersect is not allowed"});
  expect_failure(cluster_.lead("intersect", {"--threshold", "1"}), 3, {"not allowed"});
  expect_failure(cluster_.lead("count"), 3, {"count is not allowed"});
  EXPECT_THAT(in_a_run({Kind::kShuffle, {0, 8}}), HasSubstr("does not allow"));
}

TEST_P(Refusals, ASpentRunLimitAlsoAfterARestart) {
  for (int run = 0; run < 3; ++run) {
    EXPECT_EQ(cluster_.lead("check").code, 0);
    EXPECT_EQ(cluster_.lead().code, 0);
  }
  expect_failure(cluster_.lead(), 3, {"run limit is spent"});
  cluster_.start_all();
  expect_failure(cluster_.lead(), 3, {"run limit is spent"});
}

TEST_P(Refusals, APortInUse) {
  expect_failure(run(cluster_.command("serve", node_)), 2, {"the port is in use; stop"});
  // That exit code must not stop systemd from trying again.
  EXPECT_THAT(read_file(example("systemd/dofsp.service")),
              AllOf(HasSubstr("\nRestart=on-failure"), Not(HasSubstr("RestartPreventExitStatus"))));
}

TEST_P(Refusals, MalformedOversizedAndOutOfOrderMessages) {
  const Frame step = net::to_frame({Kind::kLane, {0, 8}, 0, 0, "x"});
  Frame agree;
  agree.mutable_agree()->add_offers()->set_node(99);
  EXPECT_THAT(call(alice_.identity, {Frame()}), HasSubstr("malformed"));
  EXPECT_THAT(call(alice_.identity, {step}), HasSubstr("out of order"));
  EXPECT_THAT(call(alice_.identity, {hello(), step}), HasSubstr("out of order"));
  EXPECT_NE(call(alice_.identity, {hello(), agree}), "");
  EXPECT_THAT(call(alice_.identity, {net::to_frame({Kind::kLane, {}, 0, 0, Bytes(9 << 20, 'x')})}),
              HasSubstr("oversized"));
  EXPECT_THAT(raw_call("/dofsp.wire.Node/Talk", "\xFF\xFF\xFF"), HasSubstr("malformed"));
  EXPECT_THAT(in_a_run({Kind::kTest, {0, 1ULL << 60}}),
              HasSubstr(node_ + " refused: a request is malformed"));
  EXPECT_EQ(cluster_.lead().out, "Town Library\n");
}

TEST_P(Refusals, TheHealthServiceAnswers) {
  EXPECT_EQ(raw_call("/grpc.health.v1.Health/Check", ""), "\x08\x01");  // SERVING
}

INSTANTIATE_TEST_SUITE_P(Network, Refusals,
                         testing::Values(std::pair{"sieve", "carol-1"},
                                         std::pair{"shares", "carol"}),
                         [](const auto& job) { return job.param.first; });

TEST(Network, SiblingsWithDifferentSetsAreNamedAndCostNoRun) {
  for (const std::string randomness : {"seeded", "pads"}) {
    Cluster cluster = Cluster::venues({"--randomness", randomness});
    cluster.start_all();
    cluster.sets["bob"] = cluster.sets["alice"];
    cluster.start("bob-2");
    expect_failure(cluster.lead(), 3, {"bob-1 and bob-2 hold different sets"});
    EXPECT_THAT(cluster.nodes["carol-1"]->err(), Not(HasSubstr("started")));
  }
}

TEST(Network, DifferentSetsCostNoRunBesideThreeReplicas) {
  Cluster cluster = Cluster::venues(
      {"--scheme", "paper", "--topology", "star", "--replicas", "2,3,2", "--max-runs", "1"});
  cluster.start_all();
  cluster.start_command("carol-2", {"serve", "--job", cluster.job_file(), "--key",
                                    cluster.key_file("carol-2"), cluster.sets["bob"]});
  expect_failure(cluster.lead(), 3, {"carol-1 and carol-2 hold different sets"});
  cluster.start("carol-2");
  EXPECT_EQ(cluster.lead().out, "Town Library\n");
}

}  // namespace
}  // namespace dofsp::test
