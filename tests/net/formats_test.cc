#include <absl/strings/escaping.h>
#include <nlohmann/json.hpp>

#include "algebra/bit_kernels.h"
#include "api/net/internals.h"
#include "dofsp/net.h"
#include "net/run/ballot.h"
#include "support/checks.h"
#include "support/cluster.h"

namespace dofsp::test {
namespace {

namespace fs = std::filesystem;

// tests/formats holds jobs as users had them after one run, with test keys. They must go on
// working in every release: add a folder for a new version, and never change an old one.
class StoredCopy {
 public:
  explicit StoredCopy(const std::string& name) {
    fs::copy(DOFSP_SOURCE_DIR "/tests/formats/" + name, files.path(""),
             fs::copy_options::recursive);
    // Addresses may differ between copies of a job, so each node gets a free port.
    std::string text = read_file(files.path("job.toml"));
    int port = reserve_ports();
    for (std::size_t at = 0; (at = text.find("127.0.0.1:", at)) != text.npos; ++at)
      text.replace(at + 10, 5, std::to_string(port++));
    job = net::read_job(files.write("job.toml", text));
  }

  [[nodiscard]] Words command(const std::string& verb, const net::MemberSpec& member) const {
    const Words words = {verb, "--job", files.path("job.toml"), "--key",
                         files.path("keys/" + member.name + ".key")};
    return verb == "serve" || verb == "solve" ? words + Words{files.path("set.txt")} : words;
  }

  void start(const net::MemberSpec& member) {
    nodes.push_back(std::make_unique<Process>(program(command("serve", member))));
    ASSERT_TRUE(nodes.back()->says("listening")) << nodes.back()->err();
  }

  const Scratch files;
  net::JobSpec job;
  std::vector<std::unique_ptr<Process>> nodes;
};

class StoredJob : public testing::TestWithParam<std::string>, protected StoredCopy {
 protected:
  StoredJob() : StoredCopy(GetParam()) {}
};

TEST_P(StoredJob, OpensWholeAndRunsOn) {
  for (const net::MemberSpec& member : job.members) {
    if (member.listens()) start(member);
  }
  const std::string answer = read_file(files.path("answer.txt"));
  if (has_gates(job.scheme)) {
    EXPECT_EQ(run(command("result", job.members.back())).out, answer);
  }
  std::optional<Process> waiting;
  if (GetParam().starts_with("1-shares")) {
    waiting.emplace(program(command("result", job.members.back()) + Words{"--wait"}));
    ASSERT_TRUE(waiting->says("nothing shows that it is current"));
  }
  if (GetParam().starts_with("2")) {
    EXPECT_EQ(run(command("result", job.members[1])).out, answer);
    for (const auto& node : nodes) EXPECT_THAT(node->err(), Not(HasSubstr("checksum")));
  }
  EXPECT_THAT(run(command("check", job.members[0])).out, HasSubstr("1 run left"));
  EXPECT_TRUE(!waiting || waiting->running());
  ASSERT_EQ(run(command("solve", job.members[0])).out, answer);
  if (waiting) {
    EXPECT_EQ(waiting->wait().out, answer);
  }
  expect_failure(run(command("solve", job.members[0])), 3, {"run limit is spent"});
}

INSTANTIATE_TEST_SUITE_P(Formats, StoredJob,
                         testing::Values("1-shares-model", "1-shares-pads", "1-sieve-pads",
                                         "1-paper-pads", "2-shares-pads", "2-paper-pads",
                                         "2-sieve-job-1-pads", "2-shares-table",
                                         "2-question-ballots", "2-pair-ballots", "2-trio-ballots",
                                         "2-poll"));

TEST(Formats, AWaitDoubtsAnOldResultFromAHolderThatComesLate) {
  StoredCopy stored("1-shares-model");
  const auto& members = stored.job.members;
  fs::remove(stored.files.path("keys/b.state"));
  stored.start(members[1]);
  Process waiting(program(stored.command("result", members[3]) + Words{"--wait"}));
  ASSERT_TRUE(calls_twice(waiting, members[2].address, stored.files.path("keys/c.key")));
  stored.start(members[2]);
  EXPECT_TRUE(waiting.says("nothing shows that it is current"));
}

// Gives out the coins that a vector names.
class FrozenCoins final : public ByteStream {
 public:
  void skip(std::uint64_t /*bytes*/) override { FAIL(); }
  Bytes left;

 private:
  void apply(std::uint8_t* data, std::size_t size) override {
    ASSERT_LE(size, left.size());
    xor_bytes(data, data, raw(left), size);
    left.erase(0, size);
  }
};

// A second implementation of docs/wire.md wrote these vectors, for the stored jobs' keys.
class StoredBallot : public testing::TestWithParam<std::string> {};

TEST_P(StoredBallot, IsMadeAndOpenedAsItsVectorSays) {
  const std::string formats = DOFSP_SOURCE_DIR "/tests/formats/";
  const auto vector =
      nlohmann::json::parse(read_file(formats + "ballot-1/" + GetParam() + ".json"));
  const auto bytes = [](const nlohmann::json& hex) {
    return absl::HexStringToBytes(hex.get<std::string>());
  };
  const std::string folder = formats + vector["job"].get<std::string>();
  const net::Job job = net::Job::read(folder + "/job.toml");
  const auto node = [&](const std::string& name) {
    return net::Internals::membership(job, net::PrivateKey::read(folder + "/keys/" + name + ".key"),
                                      net::kDefaultTimeout);
  };
  const auto input = net::Internals::input(
      job, job.catalog().read_set(folder + "/set.txt", {.ratings = job.question().ratings}));
  EXPECT_EQ(Bytes(reinterpret_cast<const char*>(input->bytes()), input->byte_size()),
            bytes(vector["input"]));
  FrozenCoins coins;
  for (const auto& seed : vector["share_seeds"]) coins.left += bytes(seed);
  for (const auto& part : vector["parts"]) coins.left += bytes(part["ephemeral_seed"]);
  const Bytes made = net::make_ballot(node(vector["party"]), *input, vector["time"], coins),
              stored = bytes(vector["ballot"]);
  const net::Ballot ballot = net::Ballot::parse(stored);
  EXPECT_EQ(ballot.bytes(), stored);
  for (std::size_t lane = 0; lane < vector["parts"].size(); ++lane) {
    const auto& part = vector["parts"][lane];
    const net::Membership holder = node(part["recipient"]);
    EXPECT_EQ(net::Ballot::parse(made).parts.at(lane).sealed, bytes(part["sealed"]));
    EXPECT_EQ(net::check_ballot(holder, ballot).id(), bytes(vector["id"]));
    EXPECT_EQ(net::open_part(holder, ballot), bytes(part["plain"]));
  }
}

INSTANTIATE_TEST_SUITE_P(Formats, StoredBallot, testing::Values("shares", "pair", "trio"));

TEST(Formats, KeysFromBeforeBallotsServeANewQuestion) {
  const Scratch files;
  const std::string old = DOFSP_SOURCE_DIR "/tests/formats/2-shares-table/";
  net::JobOptions options{.catalog = files.write("c", "i\nx\ny\n"),
                          .scheme = Scheme::kShares,
                          .question = {.quorum = 3}};
  int port = reserve_ports();
  const auto key = [&](const std::string& name) {
    return net::PrivateKey::read(old + "keys/" + name + ".key");
  };
  for (const std::string name : {"a", "b", "c", "d"}) {
    options.parties.push_back(name);
    options.nodes.push_back({key(name).public_key(), "127.0.0.1:" + std::to_string(port++)});
  }
  const net::Job job = net::Job::create(files.path("job"), options);
  const Set both = job.catalog().set_of(Words{"x", "y"}), second = job.catalog().set_of(Words{"y"});
  const net::Server b(job, key("b"), second, {.state_folder = files.path("")}),
      c(job, key("c"), both, {.state_folder = files.path("")});
  const net::Client d(job, key("d"));
  EXPECT_THAT(error_of([&] { (void)d.ballot(second); }),
              HasSubstr("b's key is older than ballots"));
  d.submit(second);
  EXPECT_THAT(net::Client(job, key("a")).solve(both).items, ElementsAre(1));
}

}  // namespace
}  // namespace dofsp::test
