#include <absl/strings/escaping.h>

#include <nlohmann/json.hpp>

#include "api/net/internals.h"
#include "net/run/ballot.h"
#include "net/run/statements.h"
#include "problem/names.h"
#include "support/checks.h"
#include "web/guests.h"
#include "web/poll.h"

namespace dofsp::test {
namespace {

// web/tests/vectors.test.ts holds the page to the same files.
class PageVectors : public testing::TestWithParam<std::string> {
 protected:
  static std::string path(const std::string& name) {
    return DOFSP_SOURCE_DIR "/tests/formats/" + name;
  }
  static nlohmann::json stored(const std::string& kind) {
    return nlohmann::json::parse(read_file(path(kind + "/" + GetParam() + ".json")));
  }
  static Bytes bytes(const nlohmann::json& hex) {
    return absl::HexStringToBytes(hex.get<std::string>());
  }

  net::PrivateKey key(const std::string& name) const {
    return net::PrivateKey::read(folder_ + "/keys/" + name + ".key");
  }
  net::Membership node(const std::string& name) const {
    return net::Internals::membership(job_, key(name), net::kDefaultTimeout);
  }

  const nlohmann::json ballot_ = stored("ballot-2");
  const std::string folder_ = path(ballot_["job"]);
  const net::Job job_ = net::Job::read(folder_ + "/job.toml");
};

TEST_P(PageVectors, ThePollIsDescribedAsThePageReadsIt) {
  EXPECT_EQ(nlohmann::json::parse(web::describe_poll(job_, node("b")).json), stored("page-1"));
}

TEST_P(PageVectors, TheLinkHasItsSecretAndThePassItsOwner) {
  const std::string link = ballot_["link"], pass = ballot_["pass"];
  EXPECT_THAT(job_.link(key("d"), "https://a.example"),
              testing::StartsWith("https://a.example/" + link.substr(0, 3 + 21)));
  const net::Membership host = node("b");
  web::Guests guests(host.job);
  EXPECT_EQ(guests.identify(pass).value().party, node("d").self);
  for (std::size_t at = 0; at + 1 < pass.size(); at += 7) {
    std::string changed = pass;
    changed[at] = changed[at] == 'e' ? 'A' : 'e';
    EXPECT_FALSE(guests.identify(changed)) << at;
  }
  EXPECT_FALSE(guests.identify(pass.substr(0, pass.rfind('/') + 1)));
  EXPECT_FALSE(guests.identify(""));
}

TEST_P(PageVectors, ABrowsersBallotOpensAndNoByteOfItCanChange) {
  const Bytes whole = bytes(ballot_["ballot"]);
  const net::Ballot ballot = net::Ballot::parse(whole);
  EXPECT_EQ(ballot.bytes(), whole);
  for (const auto& part : ballot_["parts"]) {
    const net::Membership holder = node(part["recipient"]);
    const wire::Submission label = net::check_ballot(holder, ballot);
    EXPECT_EQ(label.id(), bytes(ballot_["id"]));
    EXPECT_EQ(label.claim(), bytes(ballot_["claim"]));
    EXPECT_EQ(net::open_part(holder, ballot), bytes(part["plain"]));
  }
  const net::Membership holder = node("b");
  for (std::size_t at = 0; at < whole.size(); at += 3) {
    Bytes changed = whole;
    changed[at] ^= 2;
    EXPECT_THROW(net::check_ballot(holder, net::Ballot::parse(changed)), ProtocolError) << at;
  }
}

TEST_P(PageVectors, AResultOpens) {
  const nlohmann::json vector = stored("result-1");
  Bytes sealed;
  ASSERT_TRUE(absl::Base64Unescape(vector["sealed"].get<std::string>(), &sealed));
  const net::Membership party = node(vector["party"]);
  const net::Announcement heard = net::Internals::announcement(
      job_,
      GetParam() == "trio" ? net::read_statements(party, sealed) : net::open_result(party, sealed),
      false);
  nlohmann::json ranking;
  for (const Group& group : heard.result.ranking) {
    ranking.push_back({{"total", group.total}});
    for (const std::uint64_t item : group.items)
      ranking.back()["items"].push_back(job_.catalog().name(item));
  }
  EXPECT_EQ(ranking, vector["ranking"]);
  EXPECT_EQ(name_of(heard.result.status), vector["status"].get<std::string>());
  EXPECT_EQ(heard.result.absent, vector["absent"].get<Words>());
  EXPECT_EQ(heard.result.counted.at(0).id, vector["counted"][0]["id"]);
  EXPECT_EQ(heard.time.time_since_epoch().count(), vector["time"]);
}

INSTANTIATE_TEST_SUITE_P(Formats, PageVectors, testing::Values("shares", "pair", "trio"));

}  // namespace
}  // namespace dofsp::test
