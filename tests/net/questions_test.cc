#include <filesystem>
#include <nlohmann/json.hpp>
#include <regex>

#include "net/run/sealed_result.h"
#include "random/seeded_coins.h"
#include "random/sources.h"
#include "support/checks.h"
#include "support/cluster.h"
#include "support/wire.h"

namespace dofsp::test {
namespace {

// The options of `init` that choose the scheme and the nodes.
class NetworkQuestions : public testing::TestWithParam<std::pair<std::string, Words>> {
 protected:
  static Cluster lunch(const Words& question) {
    return Cluster::lunch(GetParam().second + question);
  }

  static nlohmann::json answer_in(const Finished& finished) {
    auto json = nlohmann::json::parse(finished.out);
    for (const char* key : {"cost", "scheme", "time", "operation", "stale", "counted"})
      json.erase(key);
    return json;
  }
};

TEST_P(NetworkQuestions, EveryPartyGetsWhatOneProcessFinds) {
  for (const Words& question : std::vector<Words>{
           {"--top", "4", "--most"},
           {"--quorum", "3", "--require", "dave"},
           {"--top", "2", "--quorum", "2", "--maximize-total", "stars", "--scale", "1:5"},
           {"--minimize-total", "stars", "--scale", "-1:5:0.5"}}) {
    Cluster cluster = lunch(question);
    EXPECT_EQ(cluster.job.version, 2U);
    cluster.start_all();
    cluster.submit_all();
    Words here =
        Words{"solve", "--json", "--catalog", cluster.job.catalog_file, "--minimize", "minutes"} +
        question;
    std::ranges::replace(here, std::string("dave"), std::string("4"));
    for (const auto& [party, set] : cluster.sets) here.push_back(set);
    const nlohmann::json expected = answer_in(run(here));
    EXPECT_EQ(answer_in(cluster.lead("solve", {"--json"})), expected);
    for (const std::string party : {"bob", "carol", "dave"})
      EXPECT_EQ(answer_in(run(cluster.command("result", party, {"--json", cluster.sets[party]}))),
                expected)
          << party;
  }
}

TEST_P(NetworkQuestions, TheQuorumAlsoHoldsForTheOtherOperations) {
  Cluster cluster = lunch({"--quorum", "3", "--maximize-total", "stars", "--scale", "1:5",
                           "--allow", "solve,intersect,count"});
  cluster.start_all();
  cluster.submit_all();
  const std::string three = "Taqueria\nFalafel Hut\nSushi Counter\n";
  for (const auto& [words, answer] :
       std::vector<std::pair<Words, std::string>>{{{"solve"}, "Sushi Counter\n"},
                                                  {{"intersect"}, three},
                                                  {{"count"}, "3\n"},
                                                  {{"intersect", "--threshold", "3"}, three},
                                                  {{"intersect", "--threshold", "4"}, ""}}) {
    const Finished led = cluster.lead(words[0], Words(words.begin() + 1, words.end()));
    const Finished heard = run(cluster.command("result", "dave"));
    EXPECT_EQ(led.out, answer) << led.err;
    EXPECT_EQ(heard.out, answer) << heard.err;
    EXPECT_EQ(heard.code, answer.empty() ? 1 : 0);
  }
}

TEST_P(NetworkQuestions, ARunGoesAheadWithoutTheAbsentAndThenFreezes) {
  std::map<std::string, std::string> sets = lunch({"--most"}).sets;
  sets["erin"] = sets["frank"] = sets["dave"];
  Cluster cluster(GetParam().second + Words{"--parties", "alice,bob,carol,dave,erin,frank",
                                            "--catalog", example("lunch/places.csv"),
                                            "--min-answers", "5", "--require", "erin", "--quorum",
                                            "3", "--maximize-total", "stars", "--scale", "1:5"},
                  sets);
  cluster.start_all();
  const auto submit = [&](const std::string& party) {
    return run(cluster.command("submit", party));
  };
  for (const std::string party : {"bob", "carol"}) {
    if (!cluster.member(party).listens()) submit(party);
  }
  expect_failure(cluster.lead(), 3, {"from erin, whom the job requires"});
  EXPECT_EQ(submit("erin").code, 0);
  expect_failure(cluster.lead(), 3, {"needs 5 answers and has 4", "dave, frank"});
  EXPECT_EQ(submit("dave").code, 0);
  // A check freezes nothing.
  EXPECT_THAT(cluster.lead("check").err, HasSubstr("would go ahead without frank"));
  EXPECT_EQ(submit("dave").code, 0);
  const auto first = answer_in(cluster.lead("solve", {"--json"}));
  EXPECT_EQ(first["items"][0], "Sushi Counter");
  EXPECT_EQ(first["total"], "19");
  EXPECT_EQ(first["absent"], nlohmann::json::array({"frank"}));
  cluster.start_all();
  for (const std::string party : {"dave", "frank"}) expect_failure(submit(party), 3, {"frozen"});
  EXPECT_EQ(answer_in(cluster.lead("solve", {"--json"})), first);
  EXPECT_EQ(answer_in(run(cluster.command("result", "erin", {"--json"}))), first);
  expect_failure(run(cluster.command("result", "frank", {"--wait"})), 3,
                 {"went ahead without frank"});
}

TEST_P(NetworkQuestions, EveryNodeEnforcesTheQuestion) {
  Cluster cluster = lunch({"--quorum", "3"});
  cluster.start_all();
  cluster.submit_all();
  EXPECT_EQ(cluster.lead("solve", {"--quorum", "3"}).code, 0);
  expect_failure(cluster.lead("solve", {"--quorum", "1", "--require", "dave"}), 2,
                 {"a term of the job"});
  const std::string job = read_file(cluster.job_file());
  for (const std::string other : {"quorum = 1\nrequire = ['dave']", ""}) {
    cluster.files.write("job/job.toml", std::regex_replace(job, std::regex("quorum = 3"), other));
    expect_failure(cluster.lead(), 3, {"differs in 'question'"});
  }
}

INSTANTIATE_TEST_SUITE_P(
    Network, NetworkQuestions,
    testing::Values(std::pair{"shares", Words{"--scheme", "shares"}},
                    std::pair{"shares_pads_helpers", Words{"--scheme", "shares", "--randomness",
                                                           "pads", "--helpers", "h,i"}},
                    std::pair{"pair", Words{"--scheme", "pair"}},
                    std::pair{"pair_helper", Words{"--scheme", "pair", "--helpers", "h"}},
                    std::pair{"trio", Words{"--scheme", "trio"}},
                    std::pair{"trio_helpers", Words{"--scheme", "trio", "--helpers", "h,i"}}),
    [](const auto& job) { return job.param.first; });

TEST(Network, TheSieveMakesAShortlist) {
  for (const std::string randomness : {"seeded", "pads"}) {
    Cluster cluster = Cluster::venues({"--top", "2", "--randomness", randomness});
    cluster.start_all();
    EXPECT_EQ(cluster.job.scheme, Scheme::kSieve);
    EXPECT_EQ(cluster.lead().out, "Town Library\nRiverside Studio\n");
    for (const auto& [name, node] : cluster.nodes)
      EXPECT_EQ(node->out(), "Town Library\nRiverside Studio\n");
  }
}

TEST(Network, ALeaderThatHidesAGroupOrItsKeyIsCaught) {
  Cluster cluster = Cluster::venues({"--top", "2", "--most"});
  cluster.start_all();
  const net::Membership membership = cluster.membership("alice");
  for (const bool hides_group : {true, false}) {
    net::Session session(membership, net::servers_of(membership.layout));
    start_run(membership, session);
    SeededCoins coins(system_key(), {});
    const BitVector all({0xFF}, 8);
    const Outcome seen = lead(membership.plan({}), all, coins, session);
    Outcome claim;
    seen.for_each_group([&](const Opening& where, const BitVector& items) {
      if (!hides_group || claim.count == 0)
        claim.add_group({where.ranks, hides_group ? where.key : 1}, items);
    });
    net::send_outcome(claim, [&](const net::Frame& frame) { session.write(1, frame); });
    EXPECT_THAT(error_of<PeerError>([&] { session.read(1, net::Frame::kDone); }),
                HasSubstr("cheating"));
  }
}

TEST(Network, InitRefusesTermsThatCannotWork) {
  const Scratch files;
  const Words init = {"init",    files.path("job"), "--parties",
                      "a,b,c,d", "--catalog",       example("lunch/places.csv")};
  for (const auto& [terms, mend] : std::vector<std::pair<Words, std::string>>{
           {{"--most", "--job-version", "1"}, "make it version 2"},
           {{"--most", "--scheme", "sieve"}, "pair, trio or shares"},
           {{"--most", "--allow", "count"}, "are for solve"},
           {{"--quorum", "2", "--require", "e"}, "a, b, c, d"},
           {{"--quorum", "3", "--min-answers", "2"}, "from 3 to 4"},
           {{"--min-answers", "3", "--scheme", "sieve"}, "needs every party"}})
    expect_failure(run(init + terms), 2, {mend});
  EXPECT_FALSE(std::filesystem::exists(files.path("job")));
}

}  // namespace
}  // namespace dofsp::test
