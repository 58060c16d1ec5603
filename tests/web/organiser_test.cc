#include <csignal>
#include <nlohmann/json.hpp>
#include <regex>

#include "dofsp/net.h"
#include "support/checks.h"
#include "support/cluster.h"

namespace dofsp::test {
namespace {

class Organiser : public testing::Test {
 protected:
  Finished init(const Words& more, const std::string& parties = "alice,bob") {
    return run(Words{"init", files_.path("job"), "--catalog", example("venues/venues.csv"),
                     "--parties", parties} +
               more);
  }
  Finished invite(const Words& more) {
    return run(Words{"invite", "--job", files_.path("job/job.toml")} + more);
  }
  Words people(std::string_view text) { return net::read_people(files_.write("people", text)); }

  const Scratch files_;
};

TEST_F(Organiser, InitWritesATableOfLinks) {
  const Finished made = init({"--invite", "Zoë O'Neil,李明,=1+1,zoe o neil", "--url",
                              "https://vote.example/team", "--quorum", "3", "--require", "李明"});
  ASSERT_EQ(made.code, 0) << made.err;
  EXPECT_THAT(made.err, HasSubstr("chose --scheme pair"));
  EXPECT_THAT(made.out, AllOf(HasSubstr("bob.key --web 127.0.0.1:8080 bob.txt"),
                              HasSubstr("alice.key --wait alice.txt"), Not(HasSubstr("submit"))));
  const auto without_secrets = [](const std::string& table) {
    return std::regex_replace(table, std::regex(R"(/[\w-]{100,}/1)"), "");
  };
  const std::string table = read_file(files_.path("job/links.csv"));
  EXPECT_EQ(without_secrets(table),
            "\xEF\xBB\xBFname,link\n"
            "Zoë O'Neil,https://vote.example/team/#zoe-o-neil\n"
            "李明,https://vote.example/team/#guest\n"
            "'=1+1,https://vote.example/team/#1-1\n"
            "zoe o neil,https://vote.example/team/#zoe-o-neil-2\n");
  EXPECT_EQ(std::filesystem::status(files_.path("job/links.csv")).permissions(),
            std::filesystem::perms(0600));
  EXPECT_THAT(read_file(files_.path("job/job.toml")), HasSubstr("require = [\"guest\"]"));
  EXPECT_EQ(
      without_secrets(
          invite({"--keys", files_.path("job/keys"), "--url", "https://vote.example/team/"}).out),
      without_secrets(table));
  // The secret is the same each time, and the signature after it is not.
  const std::string link =
      invite({"--key", files_.path("job/keys/guest.key"), "--url", "https://vote.example/team"})
          .out;
  EXPECT_THAT(table, HasSubstr(link.substr(0, link.find("#guest/") + 7 + 21)));
}

TEST_F(Organiser, WhatCannotWorkIsRefusedAndLeavesNothing) {
  const Words dave = {"--invite", "dave"};
  expect_failure(init(dave, "alice"), 2, {"invited people run no node, and pair needs 2"});
  expect_failure(init(dave + Words{"--scheme", "trio"}), 2, {"trio needs 3"});
  expect_failure(init(dave + Words{"--scheme", "sieve"}), 2, {"have no replicas"});
  expect_failure(init(dave + Words{"--url", "http://vote.example"}), 2, {"https://"});
  expect_failure(init(dave + Words{"--url", "https://vote.example/#x"}), 2, {"no ? or #"});
  expect_failure(init(dave + Words{"--title", "a\033[2Jb"}), 2, {"cannot be shown"});
  expect_failure(init(dave + Words{"--job-version", "1"}), 2, {"0.1 has no page"});
  expect_failure(init({"--invite", "dave,Bob"}), 2, {"'Bob' is named twice"});
  expect_failure(init({"--invite", "dave; erin"}), 2, {"commas"});
  expect_failure(init({"--url", "https://vote.example"}), 2, {"--invite"});
  expect_failure(
      run({"init", files_.path("job"), "--parties", "a,b", "--invite", "c", "--model",
           files_.write("m.toml", "minimize = 'x'\n[variables]\nx = {min=0, max=100000, step=1}")}),
      2, {"100001 items, and the page's limit is 100000"});
  EXPECT_FALSE(std::filesystem::exists(files_.path("job")));

  ASSERT_EQ(init(dave).code, 0);
  const Words url = {"--url", "https://vote.example"};
  expect_failure(invite(url + Words{"--key", files_.path("job/keys/bob.key")}), 2, {"runs a node"});
  expect_failure(invite(url + Words{"--keys", files_.path("")}), 2, {"has no key"});
  ASSERT_EQ(run({"keygen", files_.path("dave")}).code, 0);
  expect_failure(invite(url + Words{"--keys", files_.path("")}), 2, {"dave, who is left out"});
  expect_failure(invite(url), 2, {"--key FILE"});
}

TEST_F(Organiser, PeopleComeFromAListOrATable) {
  EXPECT_THAT(people("Ann Lee\r\n\r\n Bo \r\n"), ElementsAre("Ann Lee", "Bo"));
  EXPECT_THAT(people("Name\n\"Lee, Ann\"\nBo\n"), ElementsAre("Lee, Ann", "Bo"));
  EXPECT_THAT(people("E-mail;Name\na@x;Ann\nb@x;Bo\n"), ElementsAre("Ann", "Bo"));
  for (const auto& [text, problem] : {std::pair{"Ann,a@x\nBo,b@x\n", ":1: this may be one name"},
                                      {"Ann\nBo\nann\n", ":3: 'ann' is also on line 1"},
                                      {"Ann\nName\nBo\n", ":2: "},
                                      {"name,email\nAnn,a@x\n,b@x\n", ":3: this row has no name"},
                                      {"Ann\n---\n", ":2: this row has no name"},
                                      {"name\n", "names nobody"},
                                      {"", "names nobody"}})
    EXPECT_THAT(error_of([&, text = text] { people(text); }), HasSubstr(problem)) << text;
}

TEST(Attendance, StatusShowsWhoHasAnsweredAndSolveWaitsForEnough) {
  Cluster cluster = Cluster::lunch({"--scheme", "trio", "--helpers", "h,i", "--most",
                                    "--min-answers", "3", "--require", "dave"});
  expect_failure(cluster.lead("solve", {"--wait", "--timeout", "1"}), 3, {"cannot be reached"});
  cluster.start_all();
  expect_failure(cluster.lead("solve", {"--wait", "--deadline", "1"}), 3,
                 {"deadline passed while waiting for"});
  Process waiting(program(cluster.command("solve", "alice", {"--wait", "--json"})));
  ASSERT_TRUE(waiting.says("waiting for more answers, with 1 of 4 in"));
  ASSERT_EQ(run(cluster.command("submit", "bob")).code, 0);
  const Finished before = run(cluster.command("status", "bob"));
  EXPECT_THAT(before.out, testing::MatchesRegex("alice  runs a node\nbob    answered 2[-0-9T:]*Z\n"
                                                "carol  awaited\ndave   awaited\n"));
  EXPECT_THAT(before.err,
              AllOf(HasSubstr("2 of 4 have answered"), HasSubstr("dave, whom the job requires")));
  ASSERT_TRUE(cluster.outlasts_silence_of("i", waiting));
  ASSERT_EQ(run(cluster.command("submit", "dave")).code, 0);
  const auto result = nlohmann::json::parse(waiting.wait().out);
  EXPECT_EQ(result["absent"].get<Words>(), Words{"carol"});

  cluster.kill("h");
  const auto after = nlohmann::json::parse(
      run(cluster.command("status", "alice", {"--json", "--timeout", "1"})).out);
  EXPECT_EQ(after["frozen"], true);
  EXPECT_THAT(after["problem"].get<std::string>(), HasSubstr("h cannot be reached"));
  EXPECT_EQ(after["parties"][2]["state"], "awaited");
  EXPECT_EQ(after["parties"][3]["id"], result["counted"][1]["id"]);
}

TEST(ServeWeb, SaysWhatIsWrongBeforeItTouchesTheState) {
  Cluster cluster = Cluster::venues({"--scheme", "pair"});
  const std::string port = std::to_string(reserve_ports());
  const auto serve = [&](const Words& more) { return run(cluster.command("serve", "bob", more)); };
  const Words web = {"--web", "127.0.0.1:" + port};
  expect_failure(serve({"--web", port}), 2, {"host:port"});
  expect_failure(serve(web + Words{"--web-key", "k"}), 2, {"--web-cert"});
  expect_failure(
      serve(web + Words{"--web-cert", cluster.job_file(), "--web-key", cluster.job_file()}), 2,
      {"no certificate"});
  expect_failure(serve(web + Words{"--web-cert", cluster.key_file("bob"), "--web-key",
                                   cluster.key_file("alice")}),
                 2, {"alice.key: this is not the key of"});
  EXPECT_FALSE(std::filesystem::exists(cluster.state_file("bob")));
  const Cluster sieve = Cluster::venues();
  expect_failure(run(sieve.command("serve", "bob-1", web)), 2, {"replicas"});

  cluster.start("bob", web);
  EXPECT_THAT(cluster.nodes["bob"]->err(),
              AllOf(Not(HasSubstr("plain HTTP")), HasSubstr("'price'")));
  cluster.nodes["bob"]->signal(SIGTERM);
  EXPECT_EQ(cluster.nodes["bob"]->wait().code, 0);
  cluster.start("bob", {"--web", "0.0.0.0:" + port});
  EXPECT_THAT(cluster.nodes["bob"]->err(), HasSubstr("plain HTTP, off loopback"));
}

}  // namespace
}  // namespace dofsp::test
