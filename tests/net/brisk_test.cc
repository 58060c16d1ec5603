#include <nlohmann/json.hpp>

#include "net/run/dial/handshake.h"
#include "support/own_lead.h"

namespace dofsp::test {
namespace {

class Brisk : public testing::TestWithParam<std::string> {};

// On the first schedule, this takes two windows and three rounds of search.
TEST_P(Brisk, ALargeRunTakesFewerRoundsThanInOneProcess) {
  const Scratch files;
  const std::string model =
      files.write("m", "minimize = 'x'\n[variables]\nx = { min = 1, max = 2200000 }");
  const std::string set = files.write("set", "x=2199999\nx=2200000\n");
  Cluster cluster({"--parties", "a,b,c", "--scheme", GetParam(), "--model", model},
                  {{"a", set}, {"b", set}, {"c", set}});
  cluster.start_all();
  cluster.submit_all();
  const auto remote = nlohmann::json::parse(cluster.lead("solve", {"--json"}).out);
  EXPECT_EQ(remote["items"], nlohmann::json::array({"x=2199999"}));
  const auto local = nlohmann::json::parse(
      run({"solve", "--json", "--scheme", GetParam(), "--model", model, set, set, set}).out);
  const int handshake = GetParam() == "pair" ? 2 : GetParam() == "trio" ? 4 : 3;
  EXPECT_LT(remote["cost"]["rounds"].get<int>() - handshake, local["cost"]["rounds"].get<int>());
}

INSTANTIATE_TEST_SUITE_P(Network, Brisk, testing::Values("sieve", "shares", "pair", "trio"),
                         [](const auto& scheme) { return scheme.param; });

// Runs the handshake, with the brisk schedule for the first node alone.
void start_out_of_step(const net::Membership& membership, net::Session& session) {
  const net::Welcomes welcomes =
      net::greet(session, net::make_hello(membership, wire::Hello::RUN, net::new_run_id()));
  for (const NodeId node : session.nodes()) {
    net::Frame frame;
    frame.mutable_agree()->set_brisk(node == 1);
    *frame.mutable_agree()->add_offers() = welcomes.at(3 - node).offer();
    session.write(node, frame);
  }
  std::map<NodeId, net::Frame> starts;
  for (const NodeId node : session.nodes())
    *starts[3 - node].mutable_start()->mutable_vouchers() =
        session.read(node, net::Frame::kAgreed).agreed().vouchers();
  // The second holder does not wait for the first one's link, and might refuse for the lack of it.
  if (membership.job.scheme == Scheme::kShares) starts.erase(2);
  for (const auto& [node, start] : starts) session.write(node, start);
}

TEST(Network, NodesOnDifferentSchedulesSendNothingOfTheirSets) {
  for (const std::string scheme : {"sieve", "shares", "trio"}) {
    const Scratch files;
    const std::string set = files.write("set", "x\n");
    Cluster cluster({"--parties", scheme == "sieve" ? "a,b" : "a,b,c", "--scheme", scheme,
                     "--catalog", files.write("c", "item\nx\ny\n")},
                    {{"a", set}, {"b", set}, {"c", set}});
    cluster.start_all();
    const net::Membership membership = cluster.membership("a");
    net::Session session(membership, net::servers_of(membership.layout));
    const std::string error = error_of<PeerError>([&] {
      start_out_of_step(membership, session);
      if (scheme != "trio") session.receive(1);
      SeededCoins coins(system_key(), {});
      const BitVector own(2);
      take_part(membership.plan({}), kLeader, {&own}, coins, session);
    });
    if (scheme == "trio") {
      EXPECT_TRUE(cluster.nodes["b"]->says("ended early"));
      EXPECT_THAT(error,
                  testing::AnyOf(HasSubstr("different operations"), HasSubstr("be reached from")));
    } else {
      EXPECT_THAT(error, HasSubstr("the key agreement failed")) << scheme;
    }
  }
}

TEST(Network, PadsKeepToTheFirstSchedule) {
  Cluster cluster = Cluster::venues({"--scheme", "shares", "--randomness", "pads"});
  cluster.start_all();
  const net::Membership membership = cluster.membership("alice");
  net::Session session(membership, net::servers_of(membership.layout));
  net::greet(session, net::make_hello(membership, wire::Hello::RUN, net::new_run_id()));
  net::Frame frame;
  frame.mutable_agree()->set_brisk(true);
  session.write(1, frame);
  EXPECT_THAT(error_of<PeerError>([&] { session.read(1, net::Frame::kAgreed); }),
              HasSubstr("no brisk schedule"));
}

}  // namespace
}  // namespace dofsp::test
