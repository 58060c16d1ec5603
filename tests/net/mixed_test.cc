#include <algorithm>
#include <cstdlib>
#include <set>

#include "support/checks.h"
#include "support/cluster.h"

namespace dofsp::test {
namespace {

// `./dev mixed` builds the first release, and names its program in DOFSP_RELEASED.
class Mixed : public testing::TestWithParam<std::tuple<std::string, std::string, std::string>> {
 protected:
  void SetUp() override {
    if (released_ == nullptr) GTEST_SKIP() << "run ./dev mixed";
  }

  Words command(const std::string& verb, const std::string& node, const Words& more = {}) const {
    const Words words = Words{verb, "--job", files_.path("job.toml"), "--key",
                              files_.path("keys/" + node + ".key")} +
                        more;
    return upgraded_.contains(node) ? program(words) : Words{released_} + words;
  }

  void start(const net::MemberSpec& member) {
    nodes_.erase(member.name);
    nodes_[member.name] = std::make_unique<Process>(command("serve", member.name, {set_}));
    ASSERT_TRUE(nodes_[member.name]->says("listening")) << nodes_[member.name]->err();
  }

  const char* released_ = std::getenv("DOFSP_RELEASED");
  Scratch files_;
  const std::string set_ = files_.write("set", "b\nc\ne\n");
  std::set<std::string> upgraded_;
  std::map<std::string, std::unique_ptr<Process>> nodes_;
};

// The job and its pads come from either release. Its nodes upgrade one by one, in either order.
TEST_P(Mixed, AJobRunsAtEveryStepOfAnUpgrade) {
  const auto scheme = std::get<0>(GetParam());
  const auto randomness = std::get<1>(GetParam());
  const auto order = std::get<2>(GetParam());
  const Words init = {"init",         files_.path(""),
                      "--scheme",     scheme,
                      "--randomness", randomness,
                      "--minimize",   "s",
                      "--parties",    scheme == "shares" ? "p,q,r,s" : "p,q,r",
                      "--replicas",   scheme == "paper" ? "3" : "2",
                      "--topology",   order == "forwards" ? "ring" : "star",
                      "--catalog",    files_.write("c", "i,s\na,1\nb,2\nc,2\nd,2\ne,3\n"),
                      "--allow",      "solve,intersect",
                      "--max-runs",   "20",
                      "--base-port",  std::to_string(reserve_ports())};
  ASSERT_EQ(Process(order == "forwards" ? Words{released_} + init
                                        : program(init + Words{"--job-version", "1"}))
                .wait()
                .code,
            0);
  std::vector<net::MemberSpec> members = net::read_job(files_.path("job.toml")).members;
  if (order != "forwards") std::ranges::reverse(members);
  for (const net::MemberSpec& member : members) {
    if (member.listens()) start(member);
  }
  int runs = 0;
  const auto expect_answers = [&] {
    for (const auto& [verb, answer] : {std::pair{"intersect", "b\nc\ne\n"}, {"solve", "b\nc\n"}}) {
      const Finished finished = Process(command(verb, "p", {set_})).wait();
      ++runs;
      EXPECT_EQ(finished.out, answer) << finished.err;
      EXPECT_THAT(finished.err, AllOf(Not(HasSubstr("disagree")), Not(HasSubstr("may not have"))));
      if (scheme == "shares") {
        EXPECT_EQ(Process(command("result", "s")).wait().out, answer);
      }
    }
    if (scheme == "shares" && upgraded_.contains("p")) {
      EXPECT_THAT(Process(command("status", "p")).wait().out, HasSubstr("s  answered"));
    }
    if (scheme == "shares" && upgraded_ == std::set<std::string>{"s"})
      expect_failure(Process(command("status", "s")).wait(), 3, {"runs an older dofsp"});
    const Finished check = Process(command("check", "p")).wait();
    EXPECT_EQ(check.code, 0) << check.err;
    EXPECT_THAT(check.out, HasSubstr(std::to_string(20 - runs) + " runs left"));
    for (const auto& [name, node] : nodes_)
      EXPECT_THAT(node->out(), testing::EndsWith("e\nb\nc\n")) << name;
  };
  if (scheme == "shares") {
    ASSERT_EQ(Process(command("submit", "s", {set_})).wait().code, 0);
  }
  expect_answers();
  for (const net::MemberSpec& member : members) {
    upgraded_.insert(member.name);
    if (member.listens()) start(member);
    if (member.role == net::Role::kSubmitter) {
      EXPECT_EQ(Process(command("submit", "s", {set_})).wait().code, 0);
    }
    expect_answers();
  }
}

// Only a catalog this large has two schedules.
TEST_P(Mixed, ALargeJobKeepsToTheScheduleThatAllKnow) {
  const auto& [scheme, randomness, order] = GetParam();
  if (scheme == "paper" || randomness == "pads") GTEST_SKIP() << "it has one schedule";
  const std::string model =
      "minimize = '(x - 3.3)^2 + y/701'\n[variables]\nx = { min = 1, max = 600 }\n"
      "y = { min = 1, max = 120 }";
  ASSERT_EQ(
      Process({released_, "init", files_.path(""), "--scheme", scheme, "--parties", "p,q,r",
               "--model", files_.write("m", model), "--base-port", std::to_string(reserve_ports())})
          .wait()
          .code,
      0);
  files_.write("set", "x=599 y=120\n");
  std::vector<net::MemberSpec> members = net::read_job(files_.path("job.toml")).members;
  if (order != "forwards") std::ranges::reverse(members);
  for (const net::MemberSpec& member : members) {
    if (member.listens()) start(member);
  }
  for (const net::MemberSpec& member : members) {
    upgraded_.insert(member.name);
    if (member.listens()) start(member);
    const Finished finished = Process(command("solve", "p", {set_})).wait();
    EXPECT_EQ(finished.out, "x=599 y=120\n");
    EXPECT_THAT(finished.err,
                HasSubstr(upgraded_.size() == members.size() ? ": 5 rounds" : ": 6 rounds"));
  }
}

INSTANTIATE_TEST_SUITE_P(Release, Mixed,
                         testing::Combine(testing::Values("shares", "sieve", "paper"),
                                          testing::Values("seeded", "pads"),
                                          testing::Values("forwards", "backwards")),
                         [](const auto& job) {
                           return std::get<0>(job.param) + "_" + std::get<1>(job.param) + "_" +
                                  std::get<2>(job.param);
                         });

}  // namespace
}  // namespace dofsp::test
