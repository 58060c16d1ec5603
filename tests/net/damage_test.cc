#include <fmt/format.h>

#include "net/store/pad_file.h"
#include "support/checks.h"
#include "support/cluster.h"

namespace dofsp::test {
namespace {

namespace fs = std::filesystem;

std::string stored_share(const Cluster& cluster, const std::string& holder) {
  return net::State(cluster.state_file(holder)).share(cluster.job.id, "carol")->share;
}

TEST(Damage, NoFlippedBitOfAStateIsBelieved) {
  const Scratch files;
  const auto contents = [&](const std::string& name) {
    net::State state(files.path(name));
    const net::State::Share share = state.share("job", "dave").value_or(net::State::Share{});
    return fmt::format("{} {} {} {} {} {}", state.runs_used("job"), state.next_slot("pad"),
                       share.binding, share.label, share.share,
                       state.result("job", {}).value_or(""));
  };
  {
    net::State state(files.path("sound"));
    state.take_run("job", 9);
    state.take_slot("pad", 4);
    state.put_share("job", "dave", "binding", "label", std::string(40, 's'));
    state.put_result("job", "solve", "result");
  }
  const std::string bytes = read_file(files.path("sound"));
  const std::string right = contents("sound");
  EXPECT_EQ(right, "1 5 binding label " + std::string(40, 's') + " result");
  int refused = 0;
  for (std::size_t at = 0; at < bytes.size(); ++at) {
    if (at % 4096 > 128 && bytes[at] == 0) continue;  // free space
    flip_bits(files.write("flipped", bytes), at, 1 << at % 8);
    try {
      EXPECT_EQ(contents("flipped"), right) << at;
    } catch (const net::StorageError& error) {
      EXPECT_THAT(error.what(), HasSubstr(files.path("flipped"))) << at;
      ++refused;
    }
  }
  EXPECT_GT(refused, 400);
}

TEST(Damage, AnEmptiedJunkOrNewerStateIsRefusedAndKept) {
  const Scratch files;
  net::Database(files.write("newer", "")).execute("PRAGMA user_version = 3");
  EXPECT_THAT(error_of([&] { net::State{files.path("newer")}; }), HasSubstr("newer dofsp"));
  for (const std::string& content :
       {std::string(), std::string(200, 'x'), std::string(8192, '\0')}) {
    EXPECT_THAT(error_of([&] { net::State{files.write("s", content)}; }),
                HasSubstr("/s: the file is damaged"));
    EXPECT_EQ(read_file(files.path("s")), content);
  }
}

TEST(Damage, AStateEmptiedUnderARunningNodeStopsRuns) {
  Cluster cluster = Cluster::venues({"--scheme", "shares"});
  cluster.start_all();
  EXPECT_EQ(cluster.lead().code, 0);
  fs::resize_file(cluster.state_file("bob"), 0);
  expect_failure(cluster.lead(), 3, {"bob refused: bob.state: the file is damaged"});
  cluster.kill("bob");
  expect_failure(run(cluster.command("serve", "bob")), 2, {"bob.state: the file is damaged"});
  fs::remove(cluster.state_file("bob"));
  cluster.start("bob");
  const std::string warning =
      "warning: the nodes' run counts disagree: carol has used 1 and bob has used 0";
  EXPECT_THAT(cluster.lead("check").err, HasSubstr(warning));
  EXPECT_THAT(run(cluster.command("check", "carol")).err, HasSubstr(warning));
  EXPECT_THAT(cluster.lead("solve", {"--quiet"}).err, HasSubstr(warning));
}

TEST(Damage, AFlippedShareIsNamedUntilItsPartySubmitsAgain) {
  Cluster cluster = Cluster::venues({"--scheme", "shares", "--helpers", "hub"});
  cluster.start_all();
  EXPECT_EQ(run(cluster.command("submit", "carol")).code, 0);
  const std::string state = cluster.state_file("hub");
  const std::string share = stored_share(cluster, "hub");
  flip_bits(state, read_file(state).find(share) + 3);
  const std::string damage = "hub.state: the file is damaged: the share from carol";
  expect_failure({3, "", cluster.lead("check").err}, 3, {damage});
  cluster.start("hub");
  EXPECT_THAT(cluster.nodes["hub"]->err(), HasSubstr(damage));
  expect_failure(cluster.lead(), 3, {damage, "carol must submit again"});
  EXPECT_EQ(run(cluster.command("submit", "carol")).code, 0);
  EXPECT_THAT(cluster.lead("check").out, Not(HasSubstr("9 runs")));
  EXPECT_EQ(cluster.lead().out, "Town Library\n");
}

TEST(Damage, EveryFlippedBitOfAPadIsFound) {
  const Scratch files;
  const net::PadShape shape{"p.pad", {1, 2}, {{{Purpose::kLaneMask}, {0, 8}}}, 8};
  net::NewFiles made;
  net::write_pad(made, shape, 2, {files.path("sound")});
  net::State state(files.path("state"));
  const std::string bytes = read_file(files.path("sound"));
  for (std::size_t bit = 0; bit < 8 * bytes.size(); ++bit) {
    flip_bits(files.write("p.pad", bytes), bit / 8, 1 << bit % 8);
    EXPECT_THAT(error_of([&] { net::PadFile(shape, files.path(""), state); }),
                HasSubstr("p.pad: the file is damaged"))
        << bit;
  }
}

class DamagedPad : public testing::TestWithParam<std::string> {
 protected:
  Cluster cluster_ =
      Cluster::venues({"--scheme", "shares", "--randomness", "pads", "--job-version", GetParam()});
  const std::string pad_ = cluster_.files.path("job/keys/bob.pads/bob+carol.pad");
};

TEST_P(DamagedPad, IsNamedByCheckByARunAndAtAStart) {
  cluster_.start_all();
  flip_bits(pad_, 200);
  const std::string damage = "bob+carol.pad: the file is damaged: slot 1";
  const Finished check = cluster_.lead("check");
  EXPECT_EQ(check.code, 3);
  EXPECT_THAT(check.err, HasSubstr("bob refused: " + damage));
  expect_failure(cluster_.lead(), 3, {"bob refused: " + damage});
  EXPECT_TRUE(cluster_.nodes["bob"]->says("bob.pads/" + damage));
  cluster_.kill("bob");
  expect_failure(run(cluster_.command("serve", "bob")), 2, {damage});
}

INSTANTIATE_TEST_SUITE_P(Damage, DamagedPad, testing::Values("1", "2"));

TEST(Damage, CopiesOfAPadThatCameWithoutChecksumsAreCompared) {
  Cluster cluster =
      Cluster::venues({"--scheme", "shares", "--randomness", "pads", "--job-version", "1"});
  const std::string pad = cluster.files.path("job/keys/bob.pads/bob+carol.pad");
  fs::remove(net::sums_path(pad));
  flip_bits(pad, 200);
  cluster.start_all();
  EXPECT_THAT(cluster.nodes["bob"]->err(), HasSubstr("came without checksums"));
  expect_failure(cluster.lead(), 3, {"bob+carol.pad: the file is damaged", "bob and carol differ"});
}

TEST(Damage, NoFlippedBitOfAKeyIsBelieved) {
  const Scratch files;
  const net::Identity sound = net::Identity::generate("bob");
  net::NewFiles made;
  sound.save(made, files.path("sound"));
  const std::string bytes = read_file(files.path("sound"));
  int refused = 0;
  for (std::size_t at = 0; at < bytes.size(); ++at) {
    flip_bits(files.write("flipped", bytes), at, 1 << at % 3);
    try {
      const net::Identity loaded = net::Identity::load(files.path("flipped"));
      EXPECT_TRUE(sound.public_key().verifies({7}, loaded.sign({7}))) << at;
    } catch (const InputError& error) {
      refused += std::string(error.what()).find("damaged") != std::string::npos;
    }
  }
  EXPECT_GT(refused, 600);
}

}  // namespace
}  // namespace dofsp::test
