#include <absl/strings/escaping.h>

#include <filesystem>
#include <nlohmann/json.hpp>
#include <regex>

#include "net/run/ballot.h"
#include "net/run/dial/carrier.h"
#include "net/run/sealed_result.h"
#include "random/sources.h"
#include "support/checks.h"
#include "support/cluster.h"

namespace dofsp::test {
namespace {

// The answer is the nearest place that carol and dave both accept: at first, Falafel Hut.
class Ballots : public testing::TestWithParam<std::string> {
 protected:
  static Cluster job() {
    const std::string helpers = GetParam() == "pair" ? "h" : "h,i";
    return Cluster::lunch(
        {"--scheme", GetParam(), "--helpers", helpers, "--quorum", "2", "--require", "carol,dave"});
  }

  void SetUp() override {
    cluster_.start_all();
    ASSERT_EQ(deliver({write("bob"), write("carol"), write("dave")}).code, 0);
  }

  std::string write(const std::string& party, const std::string& items = "") {
    std::string path = cluster_.files.path(std::to_string(++written_));
    if (!items.empty()) cluster_.sets[party] = cluster_.files.write("set", items);
    const Finished made = run(cluster_.command("submit", party, {"--out", path}));
    EXPECT_EQ(made.code, 0) << made.err;
    return path;
  }

  Finished deliver(const Words& ballots, const Words& more = {}) {
    return run(cluster_.command("deliver", "alice", ballots + more));
  }

  // As a carrier that checks nothing would.
  std::string refusal_of(const Bytes& ballot) {
    const net::Membership carrier = cluster_.membership("bob");
    return net::carry(carrier, std::array{std::string_view(ballot)}, {}, {}).refusals.front();
  }

  void expect_answer(const std::string& answer) {
    const Finished led = cluster_.lead();
    EXPECT_EQ(led.out, answer + "\n") << led.err;
  }

  Cluster cluster_ = job();
  int written_ = 0;
};

TEST_P(Ballots, TheNewestCountsAndTheResultNamesIt) {
  const std::string older = write("dave", "Noodle Bar"), newer = write("dave", "Taqueria");
  const Finished delivered = deliver({newer, older});
  EXPECT_EQ(delivered.code, 0) << delivered.err;
  cluster_.start_all();
  expect_answer("Taqueria");
  const auto counted =
      nlohmann::json::parse(run(cluster_.command("result", "dave", {"--json"})).out)["counted"];
  ASSERT_EQ(counted.size(), 3U);
  EXPECT_EQ(nlohmann::json::parse(cluster_.lead("solve", {"--json"}).out)["counted"], counted);
  EXPECT_THAT(delivered.err, HasSubstr(newer + ": delivered dave's ballot " +
                                       counted[2]["id"].get<std::string>()));
}

TEST_P(Ballots, AReplayIsRefused) {
  const std::string older = write("dave", "Noodle Bar"), newer = write("dave", "Taqueria");
  EXPECT_EQ(deliver({newer}).code, 0);
  cluster_.start_all();
  expect_failure(deliver({older}), 3, {"replay", "a later answer from dave stands"});
  expect_failure(deliver({newer}), 3, {"replay", "still stands"});
  expect_answer("Taqueria");
}

TEST_P(Ballots, AnyChangedBitIsRefused) {
  const Bytes ballot = read_file(write("dave", "Taqueria"));
  std::vector<Bytes> altered = {ballot + '\0', ballot.substr(0, ballot.size() - 1), ""};
  for (std::size_t byte = 0; byte < ballot.size(); ++byte)
    altered.emplace_back(ballot)[byte] ^= 1 << byte % 8;
  const net::Membership carrier = cluster_.membership("bob");
  for (const std::string& refusal :
       net::carry(carrier, std::vector<std::string_view>(altered.begin(), altered.end()), {}, {})
           .refusals)
    ASSERT_THAT(refusal, HasSubstr("ballot"));
  expect_answer("Falafel Hut");
  // It holds up no other.
  expect_failure(deliver({cluster_.files.write("bad", altered.back()), write("dave")}), 2,
                 {"bad: the ballot's shares were altered", "delivered dave's"});
  expect_answer("Taqueria");
}

TEST_P(Ballots, OneCopiedUnderAnotherNameIsRefused) {
  const Bytes daves = read_file(write("dave"));
  net::Ballot copy = net::Ballot::parse(daves);
  copy.party = "carol";
  EXPECT_THAT(refusal_of(copy.bytes()), HasSubstr("copied under that name"));
  // Carol could sign it, and so vote as Dave does without knowing how.
  const net::Membership carol = cluster_.membership("carol");
  const wire::Offer key = net::result_key(carol);
  copy.result_key = key.key();
  copy.result_key_signature = key.signature();
  const std::string signature = carol.identity.sign(copy.digest());
  copy.signature = signature;
  EXPECT_THAT(refusal_of(copy.bytes()), HasSubstr("copied from another"));
  expect_answer("Falafel Hut");
}

TEST_P(Ballots, OneFromAnotherJobOrCatalogOrTheFutureIsRefused) {
  const std::string other = cluster_.files.path("other");
  const Cluster another = job();
  ASSERT_EQ(run(another.command("submit", "dave", {"--out", other})).code, 0);
  expect_failure(deliver({other}), 2, {"for another job"});
  EXPECT_THAT(refusal_of(read_file(other)), HasSubstr("for another job"));
  const std::string reordered = cluster_.files.write(
      "catalog", std::regex_replace(read_file(cluster_.job.catalog_file), std::regex("12"), "1"));
  ASSERT_EQ(run(cluster_.command("submit", "dave", {"--out", other, "--catalog", reordered})).code,
            0);
  expect_failure(deliver({other}), 2, {"for another catalog"});
  SystemStream coins;
  EXPECT_THAT(refusal_of(net::make_ballot(cluster_.membership("dave"), BitVector(5),
                                          net::now_in_milliseconds() + 3'600'000, coins)),
              HasSubstr("from the future"));
  expect_failure(deliver({cluster_.sets["dave"]}), 2, {"not a ballot"});
  expect_answer("Falafel Hut");
}

TEST_P(Ballots, OutReplacesOnlyABallot) {
  const std::string path = write("dave"), key = read_file(cluster_.key_file("dave"));
  EXPECT_EQ(run(cluster_.command("submit", "dave", {"--out", path})).code, 0);
  expect_failure(run(cluster_.command("submit", "dave", {"--out", cluster_.key_file("dave")})), 2,
                 {"is no ballot"});
  EXPECT_EQ(read_file(cluster_.key_file("dave")), key);
}

INSTANTIATE_TEST_SUITE_P(Network, Ballots, testing::Values("shares", "pair", "trio"),
                         [](const auto& scheme) { return scheme.param; });

class TwoHolders : public Ballots {};

TEST_P(TwoHolders, OneIsEnoughAndTheRunTakesTheNewestThatEitherHas) {
  for (const auto& [down, party] : {std::pair{"h", "dave"}, {"i", "carol"}}) {
    cluster_.kill(down);
    cluster_.sets[party] = cluster_.files.write("set", "Trattoria");
    const Finished submitted = run(cluster_.command("submit", party, {"--timeout", "1"}));
    EXPECT_EQ(submitted.code, 0);
    EXPECT_THAT(submitted.err, HasSubstr("will pass it on"));
    cluster_.start(down, {"--timeout", "1"});
  }
  expect_answer("Trattoria");
  EXPECT_THAT(cluster_.lead("check").out, HasSubstr("9 runs left"));
}

TEST_P(TwoHolders, OneWithNoResultStillKnowsOfALaterAnswer) {
  const std::string before = read_file(cluster_.state_file("i"));
  expect_answer("Falafel Hut");
  cluster_.nodes.clear();
  cluster_.files.write("job/keys/i.state", before);
  cluster_.start("i", {"--timeout", "2"});
  cluster_.sets["dave"] = cluster_.files.write("set", "Trattoria");
  ASSERT_EQ(run(cluster_.command("submit", "dave", {"--timeout", "4"})).code, 0);
  cluster_.start("h");
  EXPECT_THAT(run(cluster_.command("result", "dave")).err, HasSubstr("predates"));
}

TEST_P(TwoHolders, OneRestoredWithAnEarlierAnswerOutdatesNoLaterRun) {
  expect_answer("Falafel Hut");
  ASSERT_EQ(deliver({write("dave", "Trattoria")}).code, 0);
  const std::string backup = read_file(cluster_.state_file("i"));
  ASSERT_EQ(deliver({write("dave", "Falafel Hut")}).code, 0);
  expect_answer("Falafel Hut");
  cluster_.kill("i");
  cluster_.files.write("job/keys/i.state", backup);
  cluster_.start("i");
  EXPECT_EQ(run(cluster_.command("result", "dave", {"--wait", "--deadline", "60"})).out,
            "Falafel Hut\n");
}

TEST_P(TwoHolders, OneThatLostItsStateGetsTheBallotsBack) {
  cluster_.kill("i");
  std::filesystem::remove(cluster_.state_file("i"));
  cluster_.start("i");
  expect_answer("Falafel Hut");
}

TEST_P(TwoHolders, ABallotThatOnlyOneCanOpenReplacesNothing) {
  const Bytes first = read_file(write("dave")), second = read_file(write("dave", "Taqueria"));
  net::Ballot mixed = net::Ballot::parse(second);
  mixed.parts.back() = net::Ballot::parse(first).parts.back();
  const std::string signature = cluster_.membership("dave").identity.sign(mixed.digest());
  mixed.signature = signature;
  EXPECT_THAT(refusal_of(mixed.bytes()),
              HasSubstr("the share for i was not sealed for this ballot"));
  expect_answer("Falafel Hut");
}

INSTANTIATE_TEST_SUITE_P(Network, TwoHolders, testing::Values("shares", "trio"),
                         [](const auto& scheme) { return scheme.param; });

TEST(Network, APlainJobTakesBallotsAndSharesAlike) {
  Cluster cluster = Cluster::venues({"--scheme", "shares", "--helpers", "hub"});
  EXPECT_EQ(cluster.job.version, 1U);
  cluster.start_all();
  const std::string ballot = cluster.files.path("ballot");
  ASSERT_EQ(run(cluster.command("submit", "carol", {"--out", ballot})).code, 0);
  EXPECT_EQ(run(cluster.command("deliver", "bob", {ballot})).code, 0);
  EXPECT_EQ(cluster.lead().out, "Town Library\n");
  cluster.sets["carol"] = cluster.files.write("new", "Glasshouse\n");
  cluster.submit_all();
  expect_failure(run(cluster.command("deliver", "bob", {ballot})), 3, {"a later answer"});
  EXPECT_EQ(cluster.lead().out, "Glasshouse\n");
  // An older leader or sibling would never catch up on a ballot that only one holder has.
  cluster.kill("bob");
  cluster.sets["carol"] = example("venues/carol.csv");
  expect_failure(run(cluster.command("submit", "carol")), 3, {"bob cannot be reached"});
  ASSERT_EQ(run(cluster.command("submit", "carol", {"--out", ballot})).code, 0);
  expect_failure(run(cluster.command("deliver", "alice", {ballot})), 3, {"both holders must"});
  cluster.start("bob");
  EXPECT_EQ(cluster.lead().out, "Glasshouse\n");
}

// RFC 9180, appendix A.3.1: the first message.
TEST(Hpke, MatchesTheRfc) {
  const auto bytes = [](const char* hex) { return absl::HexStringToBytes(hex); };
  const net::SealingKey sender(
      bytes("4270e54ffd08d79d5928020af4686d8f6b7d35dbe470265f1f5aa22816ce860e"));
  const net::SealingKey recipient(
      bytes("668b37171f1072f3cf12ea8a236a45df23fc13b82af3609ad1e354f6ef817550"));
  const std::string info = "Ode on a Grecian Urn", plain = "Beauty is truth, truth beauty";
  const Bytes sealed =
      sender.seal(*p256::Point::from_bytes(recipient.public_part()), info, plain, "Count-0");
  EXPECT_EQ(
      to_hex(sealed),
      "04a92719c6195d5085104f469a8b9814d5838ff72b60501e2c4466e5e67b325ac9"
      "8536d7b61a1af4b78e5b7f951c0900be863c403ce65c9bfcb9382657222d18c4"
      "5ad590bb8baa577f8619db35a36311226a896e7342a6d836d8b7bcd2f20b6c7f9076ac232e3ab2523f39513434");
  EXPECT_EQ(recipient.open(sealed, info, "Count-0"), plain);
  EXPECT_EQ(recipient.open(sealed, info + "!", "Count-0"), std::nullopt);
  EXPECT_EQ(sender.open(sealed, info, "Count-0"), std::nullopt);
  EXPECT_EQ(recipient.open(sealed.substr(0, 70), info), std::nullopt);
}

}  // namespace
}  // namespace dofsp::test
